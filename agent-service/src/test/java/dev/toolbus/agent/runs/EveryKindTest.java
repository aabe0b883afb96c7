package dev.toolbus.agent.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.CommandRouter;
import dev.toolbus.agent.engine.live.Delta;
import dev.toolbus.agent.engine.results.ToolReply;
import dev.toolbus.agent.loop.Command;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.Loop;
import dev.toolbus.agent.loop.RunLimits;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.loop.state.Milestone;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.model.Model;
import dev.toolbus.agent.model.ModelProtocol;
import dev.toolbus.agent.model.Samples;
import dev.toolbus.agent.model.chatcompletions.ChatCompletions;
import dev.toolbus.agent.model.messages.AnthropicMessages;
import dev.toolbus.agent.model.responses.OpenAiResponses;
import dev.toolbus.protocol.Json;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Java 17 cannot check that a chain of {@code instanceof} is complete. So each chain ends by throwing, and this plays
 * one of every kind, found by reflection, through each: a new kind fails here until all of them handle it.
 */
class EveryKindTest {
    private static final String CALL = "text";
    private static final Loop LOOP = new Loop((schema, value) -> Optional.empty(), new RunLimits(1 << 20, 1 << 20, 3));
    private static final Plan PLAN = sample(Plan.class);
    private static final RunStart START = new RunStart(
            new UUID(0, 1),
            new UUID(0, 2),
            1,
            "team",
            "plan",
            List.of(new Message.User("Go.")),
            null,
            Json.object(),
            ToolChoice.AUTO,
            null,
            null,
            null,
            null);

    /** Its one call has been sent. */
    private static final RunState CALLING = LOOP.accept(PLAN, START, 1)
            .state()
            .replay(List.of(sample(Entry.StepTaken.class), sample(Entry.CallSent.class)), 2);

    /** A kind of entry that is added needs a new format, so that older replicas are spared it. */
    private static final Set<String> ENTRIES_OF_RELEASE_0_1 = Set.of(
            "Accepted",
            "Followed",
            "Began",
            "StepTaken",
            "CallHeld",
            "CallDecided",
            "CallSent",
            "CallClaimed",
            "RetryPlanned",
            "ChildWaits",
            "CallEnded",
            "Recovered",
            "Ended");

    @Test
    void everyEntryIsStoredFoldedWeighedAndViewed() {
        assertThat(kinds(Entry.class)).allSatisfy(entry -> {
            assertThat(JournalFormat.read(JournalFormat.write(List.of(entry)))).containsExactly(entry);
            RunState after = CALLING.replay(List.of(entry), 3);
            assertThat(after.totals().bytes()).isGreaterThan(CALLING.totals().bytes());
            assertThat(JsonParts.of("", Run.of(after), "").leastBytes()).isPositive();
        });
    }

    @Test
    void aNewKindOfEntryHasANewFormat() {
        assertThat(kinds(Entry.class))
                .filteredOn(entry -> JournalFormat.of(List.of(entry)) == JournalFormat.FIRST)
                .extracting(entry -> entry.getClass().getSimpleName())
                .isNotEmpty()
                .isSubsetOf(ENTRIES_OF_RELEASE_0_1);
    }

    @Test
    void everyStoredKindHasAName() {
        for (Class<?> type : List.of(Entry.class, Message.class, Target.class, Delta.class, ToolReply.class)) {
            assertThat(Stream.of(type.getAnnotation(JsonSubTypes.class).value())
                            .<Class<?>>map(JsonSubTypes.Type::value))
                    .containsExactlyInAnyOrderElementsOf(records(type).toList());
        }
    }

    @Test
    void everyEventHasARule() {
        assertThat(kinds(Event.class))
                .allSatisfy(event ->
                        assertThat(LOOP.decide(CALLING, event, 3).verdict()).isNotNull());
    }

    @Test
    void everyMessageHasARoleOfItsOwn() {
        // A note is only ever in a prompt.
        List<Message> messages = kinds(Message.class).stream()
                .filter(message -> !(message instanceof Message.Note))
                .toList();

        assertThat(messages)
                .extracting(message -> ChatMessage.of(message).role())
                .doesNotHaveDuplicates();
    }

    @Test
    void everyMessageReachesTheModelInEveryProtocol() {
        for (ModelProtocol protocol : List.of(new ChatCompletions(), new AnthropicMessages(), new OpenAiResponses())) {
            ModelProtocol.Codec codec = protocol.codecsFor(sample(Model.class)).get();
            assertThat(kinds(Message.class))
                    .allSatisfy(message -> assertThat(new String(
                                    codec.write(Samples.request(List.of(message), List.of())), StandardCharsets.UTF_8))
                            .containsPattern("\"(content|text|output|instructions)\":\"" + CALL));
        }
    }

    @Test
    void everyMilestoneAndDeltaIsAnEventOfItsOwn() {
        Stream<RunEvent> stored =
                kinds(Milestone.class).stream().map(milestone -> RunEvent.stored(1, milestone, CALLING));

        assertThat(stored.map(RunEvent::type)).doesNotHaveDuplicates();
        assertThat(kinds(Delta.class).stream().map(RunEvent::live).map(RunEvent::type))
                .doesNotHaveDuplicates();
    }

    @Test
    void everyCommandIsRouted() {
        CommandRouter router = new CommandRouter(null, null, null, null, null);

        // It gets as far as its handler, which is not there.
        assertThat(kinds(Command.class))
                .allSatisfy(command -> assertThatThrownBy(() -> router.carryOut(command, CALLING, null))
                        .isInstanceOf(NullPointerException.class));
    }

    private static <T> List<T> kinds(Class<T> sealed) {
        return records(sealed).map(kind -> sealed.cast(sample(kind))).toList();
    }

    private static Stream<Class<?>> records(Class<?> type) {
        return type.isRecord()
                ? Stream.of(type)
                : Stream.of(type.getPermittedSubclasses()).flatMap(EveryKindTest::records);
    }

    private static <T> T sample(Class<T> type) {
        return type.cast(value(type));
    }

    private static Object value(Type type) {
        if (type instanceof ParameterizedType generic) {
            Class<?> raw = (Class<?>) generic.getRawType();
            return raw == Map.class
                    ? Map.of()
                    : raw == Set.class ? Set.of() : List.of(value(generic.getActualTypeArguments()[0]));
        }
        Class<?> plain = (Class<?>) type;
        if (plain.isRecord()) {
            return record(plain);
        }
        if (plain.isEnum()) {
            return plain.getEnumConstants()[0];
        }
        if (plain.isSealed() && plain.isInterface()) {
            return record(records(plain).findFirst().orElseThrow());
        }
        return Map.of(
                        String.class,
                        CALL,
                        UUID.class,
                        new UUID(0, 3),
                        boolean.class,
                        true,
                        int.class,
                        1,
                        Integer.class,
                        1,
                        long.class,
                        1L,
                        Long.class,
                        1L,
                        BigDecimal.class,
                        BigDecimal.ONE,
                        JsonNode.class,
                        Json.object(),
                        ObjectNode.class,
                        Json.object())
                .get(plain);
    }

    private static Object record(Class<?> type) {
        RecordComponent[] parts = type.getRecordComponents();
        try {
            return type.getDeclaredConstructor(
                            Stream.of(parts).map(RecordComponent::getType).toArray(Class<?>[]::new))
                    .newInstance(Stream.of(parts)
                            .map(part -> value(part.getGenericType()))
                            .toArray());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Cannot make a " + type, e);
        }
    }
}
