package dev.toolbus.agent.agents;

import dev.toolbus.agent.digest.Digests;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The names that a model sees. A tool keeps its own unless a provider would refuse it or another tool has it too. */
public final class Aliases {
    /** {@code group} is the service that the name is unique in. */
    public record Named(String group, String name) {}

    private static final int MAX_LENGTH = 64;
    private static final int HASH_LENGTH = 8;
    private static final Pattern REFUSED = Pattern.compile("[^A-Za-z0-9_-]");

    private Aliases() {}

    /** In the order of {@code tools}. None is in {@code reserved}. */
    public static List<String> assign(List<Named> tools, Set<String> reserved) {
        Map<String, Long> sharing = tools.stream()
                .map(Named::name)
                .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
        Set<String> kept = sharing.keySet().stream()
                .filter(name -> sharing.getOrDefault(name, 0L) == 1)
                .filter(name -> name.equals(acceptable(name)) && !reserved.contains(name))
                .collect(Collectors.toSet());
        Set<String> taken = new HashSet<>(kept);
        taken.addAll(reserved);
        List<String> aliases = new ArrayList<>();
        for (Named tool : tools) {
            boolean shared = sharing.getOrDefault(tool.name(), 0L) > 1;
            aliases.add(kept.contains(tool.name()) ? tool.name() : substitute(tool, shared, taken));
        }
        return aliases;
    }

    private static String substitute(Named tool, boolean shared, Set<String> taken) {
        String bare = acceptable(tool.name());
        if (!shared && fits(bare) && taken.add(bare)) {
            return bare;
        }
        String qualified = acceptable(tool.group() + "_" + tool.name());
        String alias = qualified;
        for (int attempt = 0; !fits(alias) || !taken.add(alias); attempt++) {
            String hash =
                    Digests.sha256(tool.group() + "/" + tool.name() + attempt).substring(0, HASH_LENGTH);
            alias = bare.substring(0, Math.min(bare.length(), MAX_LENGTH - HASH_LENGTH - 1)) + "_" + hash;
        }
        return alias;
    }

    private static boolean fits(String alias) {
        return alias.length() <= MAX_LENGTH;
    }

    /** Providers take letters, digits, '_' and '-', and Gemini wants a letter first. */
    private static String acceptable(String name) {
        String plain = REFUSED.matcher(name).replaceAll("_");
        return Character.isLetter(plain.charAt(0)) ? plain : "t_" + plain;
    }
}
