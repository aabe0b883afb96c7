package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.node.TextNode;

/** A value from a notation without quotes, where only the schema can tell null from the word "null". */
final class UntypedText extends TextNode {
    UntypedText(String text) {
        super(text);
    }
}
