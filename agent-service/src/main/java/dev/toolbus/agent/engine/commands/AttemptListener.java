package dev.toolbus.agent.engine.commands;

/** Hears of a step's retries and fallbacks, on the Vert.x context that asked. The last attempt ends in the outcome. */
public interface AttemptListener {
    /** {@code error} holds no secret. Another attempt follows, perhaps after a wait. */
    void failed(String error);

    /** Not called for a first attempt on the model that the request names. */
    void began(String model);
}
