package dev.toolbus.protocol;

public final class Topics {
    /** Tools answer to a call's {@code reply_topic}, never to this name. */
    public static final String RESULTS = "toolbus.results";

    public static final String DEAD_LETTERS = "toolbus.dead-letters";

    private Topics() {}

    /** The topic of a service's calls, which is also the name of its consumer group. */
    public static String calls(String service) {
        return "toolbus.calls." + service;
    }
}
