package dev.toolbus.agent.model.text;

import java.util.List;

/** What the request that is being answered says about which text can be a call. */
public interface Offer {
    boolean mayCall();

    boolean offers(String writtenName);

    /** The user's messages and the tools' results. Markup that the model copied from them is not its own call. */
    List<String> foreignTexts();
}
