package dev.toolbus.cli.standin;

import dev.toolbus.cli.support.Json;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

final class CalculatorSkill implements Skill {
    private static final Map<String, String> OPERATORS = Map.of(
            "plus", "+",
            "minus", "-",
            "times|multiplied by|×|x(?= ?\\d)", "*",
            "divided by|÷", "/",
            "to the power of", "^",
            "% of", "/ 100 *");
    private static final Pattern THOUSANDS = Pattern.compile("(?<=\\d),(?=\\d{3}\\b)");
    private static final Pattern ARITHMETIC = Pattern.compile("(?=.*[\\d)] *[-+*/^%])[-+*/^%(). \\d]+");
    private static final Pattern ASKING =
            Wording.pattern("^(?:please )?(?:what is|what's|how much is|calculate|compute|evaluate|work out):?");

    @Override
    public String tool() {
        return "calculator";
    }

    @Override
    public String example() {
        return "What is (19.99 + 5) * 3?";
    }

    @Override
    public List<Step> steps(String request, Transcript transcript) {
        String symbols = THOUSANDS.matcher(request).replaceAll("");
        for (Map.Entry<String, String> operator : OPERATORS.entrySet()) {
            symbols = symbols.replaceAll("(?i)" + operator.getKey(), operator.getValue());
        }
        // All of it must be arithmetic: to work out a part would answer another question.
        String expression = ASKING.matcher(symbols).replaceFirst("").strip();
        return ARITHMETIC.matcher(expression).matches() ? List.of(calculate(expression, transcript)) : List.of();
    }

    private Step calculate(String expression, Transcript transcript) {
        return transcript.call(
                tool(),
                Json.object().put("expression", expression),
                output -> new Step.Say(expression + " = " + Json.text(output.path("result"))));
    }
}
