package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.protocol.Json;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * Reads JSON and Python literals, with trailing commas and bare keys. It never supplies what is missing: a value that
 * was cut off is unreadable.
 */
final class Literals {
    static final int MAX_DEPTH = 64;
    private static final int MAX_DIGITS = 400;

    private Literals() {}

    /** The one value that the text holds. */
    static JsonNode parse(String text) throws Unreadable {
        Cursor in = new Cursor(text);
        JsonNode value = read(in);
        in.peek();
        if (!in.atEnd()) {
            throw in.expected("nothing more");
        }
        return value;
    }

    /** The node that a JSON parser makes of the same number, so that the two are equal. */
    static JsonNode integer(BigInteger value) {
        if (value.bitLength() < Integer.SIZE) {
            return IntNode.valueOf(value.intValue());
        }
        return value.bitLength() < Long.SIZE ? LongNode.valueOf(value.longValue()) : BigIntegerNode.valueOf(value);
    }

    static JsonNode read(Cursor in) throws Unreadable {
        // Qwen 2.5 copies the doubled braces of the example in its template.
        if (in.sees("{{")) {
            in.skip(1);
            JsonNode inner = value(in, 0);
            in.take("}");
            return inner;
        }
        return value(in, 0);
    }

    static void checkDepth(int depth) throws Unreadable {
        if (depth > MAX_DEPTH) {
            throw new Unreadable("it is nested more than " + MAX_DEPTH + " levels deep");
        }
    }

    private static JsonNode value(Cursor in, int depth) throws Unreadable {
        checkDepth(depth);
        if (QuotedString.comesNext(in)) {
            return TextNode.valueOf(QuotedString.read(in));
        }
        return switch (in.peek()) {
            case '{' -> object(in, depth);
            case '[' -> array(in, "]", depth);
            case '(' -> array(in, ")", depth);
            case '-', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9' -> number(in);
            default -> constant(in);
        };
    }

    private static ObjectNode object(Cursor in, int depth) throws Unreadable {
        in.skip(1);
        ObjectNode object = Json.object();
        while (!in.take("}")) {
            String key = QuotedString.comesNext(in) ? QuotedString.read(in) : in.name();
            in.expect(":");
            object.set(key, value(in, depth + 1));
            endOfItem(in, "}");
        }
        return object;
    }

    private static ArrayNode array(Cursor in, String close, int depth) throws Unreadable {
        in.skip(1);
        ArrayNode array = Json.MAPPER.createArrayNode();
        while (!in.take(close)) {
            array.add(value(in, depth + 1));
            endOfItem(in, close);
        }
        return array;
    }

    static void endOfItem(Cursor in, String close) throws Unreadable {
        if (!in.take(",") && !in.sees(close)) {
            throw in.expected(", or " + close);
        }
    }

    private static JsonNode constant(Cursor in) throws Unreadable {
        if (in.takeAny("true", "True")) {
            return BooleanNode.TRUE;
        }
        if (in.takeAny("false", "False")) {
            return BooleanNode.FALSE;
        }
        if (in.takeAny("null", "None")) {
            return NullNode.getInstance();
        }
        throw in.expected("a value");
    }

    private static JsonNode number(Cursor in) throws Unreadable {
        int start = in.position();
        for (Cursor ahead = in.fork(); !ahead.atEnd() && "+-.eE0123456789".indexOf(ahead.next()) >= 0; ) {
            in.skip(1);
        }
        String written = in.since(start);
        if (written.length() > MAX_DIGITS) {
            throw new Unreadable("a number has more than " + MAX_DIGITS + " digits");
        }
        // 00417 is a code, or octal: reading it as 417 would be a guess.
        if (written.length() > 1 && written.charAt(0) == '0' && Character.isDigit(written.charAt(1))) {
            throw new Unreadable(written + " has a leading zero and no quotes");
        }
        try {
            BigDecimal number = new BigDecimal(written);
            if (Math.abs((long) number.scale()) > MAX_DIGITS) {
                throw new Unreadable(written + " is out of range");
            }
            return number.scale() == 0 ? integer(number.unscaledValue()) : DecimalNode.valueOf(number);
        } catch (NumberFormatException e) {
            throw new Unreadable(written + " is not a number");
        }
    }
}
