package dev.toolbus.agent.model.chatcompletions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.model.toolcalls.OfferedTools;
import dev.toolbus.agent.model.toolcalls.Unreadable;
import dev.toolbus.agent.model.wire.ReplyAssembler;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Puts streamed fragments together into calls. Indexes and ids may be missing, constant or different on every
 * fragment, so they only suggest a call: its name, and whether its arguments are still open, decide.
 */
final class CallAssembler {
    private static final class Draft {
        final StreamedArguments arguments = new StreamedArguments();
        String index = "";
        String id = "";
        String name = "";
        int heardAs = -1;

        @Nullable
        JsonNode extraContent;

        @Nullable
        JsonNode read;

        /** A finished call that nothing tells this one from: if the arguments are the same too, it was sent twice. */
        @Nullable
        Draft twin;
    }

    private final List<Draft> drafts = new ArrayList<>();
    private final OfferedTools tools;
    private final ReplyListener listener;
    private long characters;
    private int heard;

    CallAssembler(OfferedTools tools, ReplyListener listener) {
        this.tools = tools;
        this.listener = listener;
    }

    void whole(JsonNode entry) {
        Fragment call = Fragment.of(entry);
        if (!call.isEmpty() && size() <= ReplyAssembler.MAX_CALLS) {
            add(begin(call), call);
        }
    }

    void fragment(JsonNode entry) {
        Fragment fragment = Fragment.of(entry);
        if (!fragment.isEmpty() && size() <= ReplyAssembler.MAX_CALLS) {
            add(drafts.isEmpty() ? begin(fragment) : ownerOf(fragment), fragment);
        }
    }

    int size() {
        return drafts.size();
    }

    long characters() {
        return characters;
    }

    List<ProposedCall> finish(boolean cutOff, Echo echo) {
        List<ProposedCall> calls = new ArrayList<>(drafts.size());
        for (int i = 0; i < drafts.size(); i++) {
            Draft draft = drafts.get(i);
            ProposedCall call = read(draft, cutOff && i == drafts.size() - 1, echo.ofCall(draft.extraContent));
            draft.read = call.arguments();
            if (call.name().isEmpty() && draft.arguments.isEmpty()) {
                continue;
            }
            if (draft.twin == null) {
                calls.add(call);
            } else if (!repeats(draft, call)) {
                listener.call(heard++, call.name(), call.arguments().toString());
                calls.add(call);
            }
        }
        return calls;
    }

    private static boolean repeats(Draft draft, ProposedCall call) {
        for (Draft twin = draft.twin; twin != null; twin = twin.twin) {
            if (draft.arguments.isEmpty() || call.arguments().equals(twin.read)) {
                return true;
            }
        }
        return false;
    }

    private ProposedCall read(Draft draft, boolean cutOff, @Nullable ObjectNode echo) {
        // Kimi's ids hold the name, which some servers then leave out.
        String name = draft.name.isEmpty() && tools.offers(draft.id) ? draft.id : draft.name;
        // Some servers put {} in place of arguments that were cut off.
        boolean certain = draft.arguments.isComplete() || (!draft.arguments.isBlank() && tools.takesNothing(name));
        if (cutOff && !certain) {
            return tools.unreadable(draft.id, name, Unreadable.CUT_OFF, echo);
        }
        try {
            return tools.propose(draft.id, name, draft.arguments.read(), echo);
        } catch (Unreadable e) {
            return tools.unreadable(draft.id, name, e.reason(), echo);
        }
    }

    private Draft ownerOf(Fragment fragment) {
        Draft draft = likeliest(fragment);
        boolean otherIndex = differ(fragment.index(), draft.index);
        boolean otherId = differ(fragment.id(), draft.id);
        if (otherIndex || otherId) {
            return continuesDespiteLabels(draft, fragment, otherIndex && otherId) ? draft : begin(fragment);
        }
        if (fragment.name().isEmpty()) {
            // Some servers number a call's first fragment, and leave the rest at 0.
            Draft newest = drafts.get(drafts.size() - 1);
            boolean misnumbered = fragment.id().isEmpty()
                    && !fragment.arguments().isBlank()
                    && draft.arguments.isComplete()
                    && !newest.arguments.isComplete();
            return misnumbered ? newest : draft;
        }
        if (draft.name.isEmpty()) {
            return draft;
        }
        if (!fragment.name().equals(draft.name)) {
            boolean restOfName = draft.arguments.isBlank() && !tools.offers(draft.name);
            return restOfName ? draft : begin(fragment);
        }
        if (!draft.arguments.isComplete()) {
            return draft;
        }
        Draft next = begin(fragment);
        next.twin = draft;
        return next;
    }

    /** Whether a fragment under a new index or id is the rest of the draft all the same. */
    private static boolean continuesDespiteLabels(Draft draft, Fragment fragment, boolean bothNew) {
        if (fragment.name().isEmpty()) {
            boolean announces = bothNew && fragment.arguments().isEmpty();
            return draft.arguments.isOpen() || !(announces || (fragment.opensObject() && draft.arguments.isComplete()));
        }
        if (!fragment.name().equals(draft.name) || fragment.arguments().isEmpty()) {
            return false;
        }
        if (draft.arguments.isBlank()) {
            return !bothNew;
        }
        return draft.arguments.isOpen()
                && (!fragment.opensObject() || draft.arguments.areRepeatedIn(fragment.arguments()));
    }

    private Draft likeliest(Fragment fragment) {
        Predicate<Draft> sameIndex = draft -> !draft.index.isEmpty() && draft.index.equals(fragment.index());
        Predicate<Draft> sameId = draft -> !draft.id.isEmpty() && draft.id.equals(fragment.id());
        for (Predicate<Draft> clue : List.of(sameIndex.and(sameId), sameId, sameIndex)) {
            for (int i = drafts.size() - 1; i >= 0; i--) {
                if (clue.test(drafts.get(i))) {
                    return drafts.get(i);
                }
            }
        }
        return drafts.get(drafts.size() - 1);
    }

    private static boolean differ(String given, String known) {
        return !given.isEmpty() && !known.isEmpty() && !given.equals(known);
    }

    private Draft begin(Fragment fragment) {
        Draft draft = new Draft();
        draft.index = fragment.index();
        drafts.add(draft);
        return draft;
    }

    private void add(Draft draft, Fragment fragment) {
        draft.id = draft.id.isEmpty() ? fragment.id() : draft.id;
        draft.name = fragment.name().startsWith(draft.name) ? fragment.name() : draft.name + fragment.name();
        String fresh = draft.arguments.append(fragment.arguments());
        if (fragment.extraContent() != null) {
            Draft signed = draft.twin != null && draft.arguments.isEmpty() ? draft.twin : draft;
            signed.extraContent = fragment.extraContent();
        }
        characters += fresh.length() + fragment.name().length();
        if (draft.twin == null && (draft.heardAs < 0 || !fresh.isEmpty())) {
            draft.heardAs = draft.heardAs < 0 ? heard++ : draft.heardAs;
            listener.call(draft.heardAs, tools.nameOf(draft.name), fresh);
        }
    }
}
