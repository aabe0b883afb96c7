package dev.toolbus.agent.agents;

import static dev.toolbus.agent.Relaxed.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.registry.Definitions;
import dev.toolbus.agent.registry.Service;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.agent.validation.StrictJson;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResolutionTest {
    private static final Caller OWNER = new Caller("sales", Role.OWNER, "test");

    private final Map<String, Service> services = new TreeMap<>();
    private Roster roster = new Roster(Map.of());

    @BeforeEach
    void registerServices() {
        register("orders", "*", """
                {name: 'get_orders', parameters: {properties: {user: {type: 'string'}, days: {}}, required: ['user']}},
                {name: 'place_order', approval: true}""");
        register("payroll", "finance", "{name: 'pay'}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {tools: ['order']}                                  | tools[0]           | Those that are: 'orders'.
            {tools: ['payroll']}                                | tools[0]           | not shared with team 'sales'
            {tools: ['orders', 'orders/list']}                  | tools[1]           | 'get_orders', 'place_order'
            {tools: [7]}                                        | tools[0]           | 'service/name'
            {tools: [{tool: 'orders', agent: 'a'}]}             | tools[0]           | exactly one
            {tools: [{tool: 'orders', aproval: true}]}          | tools[0].aproval   | 'approval'
            {tools: [{tool: 'orders', output_field: 'x'}]}      | tools[0].tool      | Name one tool
            {tools: ['get_orders']}                             | tools[0]           | 'service/name'
            {tools: [{agent: 'nobody'}]}                        | tools[0].agent     | no such agent
            {tools: [{agent: 'it'}]}                            | tools[0].agent     | cycle: sales/it -> sales/it
            {tools: ['orders/get_orders', {tool: 'orders/get_orders', approval: true}]}           | tools[1] | keep one
            {tools: [{tool: 'orders/get_orders', inputs_from_state: {customer: 'user'}}]}         | tools[0].inputs_from_state | 'customer'
            {tools: [{tool: 'orders/get_orders', inputs_from_state: {user: 'usr'}}]}              | tools[0].inputs_from_state | 'days', 'user'
            {tools: [{tool: 'orders/get_orders', inputs_from_state: {n: 'user'}}], state_schema: {n: {type: 'array'}}} | tools[0].inputs_from_state | parameter's type
            {tools: [{tool: 'orders/get_orders', outputs_to_state: {seen: {}}}]}                  | tools[0].outputs_to_state  | 'seen'
            {tools: [{tool: 'orders/get_orders', outputs_to_state: {user: {}}}]}                  | tools[0].outputs_to_state  | the run's user
            {tools: ['orders'], exit_conditions: ['text', 'pay']} | exit_conditions[1] | 'pay'
            {tools: ['orders'], tool_choice: 'pay'}             | tool_choice        | 'pay'
            {tool_choice: 'required'}                           | tool_choice        | no tools
            {system_prompt: 'Hello {{ name }}'}                 | system_prompt      | 'name'
            {state_schema: {n: {type: 'text'}}}                 | state_schema.n.type | 'text'
            {parameters: {messages: []}}                        | parameters.messages | remove it
            {parameters: {n: 3}}                                | parameters.n       | remove it
            {max_steps: 0}                                      | max_steps          | from 1 to 10000
            """)
    void refusesAnAgentAndNamesTheField(String definition, String field, String remedy) {
        Refusal refusal = catchThrowableOfType(Refusal.class, () -> save("it", definition));

        assertThat(refusal).hasMessageContaining(remedy);
        assertThat(refusal.field()).contains(field);
    }

    @ParameterizedTest
    @ValueSource(strings = {"['orders', %s]", "[%s, 'orders']"})
    void aToolsOwnEntryRefinesItsToolsetAndHidesWhatComesFromState(String tools) {
        String entry = "{tool: 'orders/get_orders', inputs_from_state: {user: 'user'}}";
        Plan plan = save("it", "{tools: " + tools.formatted(entry) + "}");

        BoundTool tool = plan.tool("get_orders").orElseThrow();
        assertThat(plan.tools()).hasSize(2);
        assertThat(tool.offeredParameters().toString()).doesNotContain("user").contains("days");
        assertThat(tool.parameters().at("/required/0").asText()).isEqualTo("user");
    }

    @Test
    void anAgentAddsApprovalButCannotLiftTheOwners() {
        Plan plan = save(
                "it",
                "{tools: [{tool: 'orders/place_order', approval: false}, {tool: 'orders/get_orders', approval: true}]}");

        assertThat(plan.tools()).extracting(BoundTool::approval).containsExactly(true, true);
    }

    @Test
    void exitsAndChoicesMayNameAToolByItsAddress() {
        register("archive", "sales", "{name: 'get_orders'}");
        Plan plan = save("it", """
                {tools: ['orders', 'archive'], exit_conditions: ['archive/get_orders'], tool_choice: 'orders/get_orders',
                 system_prompt: 'For {{ user }}: {{"a": 1}}'}""");

        assertThat(plan.tools())
                .filteredOn(BoundTool::exits)
                .extracting(BoundTool::alias)
                .containsExactly("archive_get_orders");
        assertThat(plan.toolChoice()).isEqualTo(ToolChoice.named("orders_get_orders"));
        assertThat(plan.systemPrompt()).isEqualTo("For {{user}}: {{\"a\": 1}}");
    }

    @Test
    void aToolWhoseMappingNoLongerFitsIsLeftOutRatherThanLeftUnguarded() {
        save("it", "{tools: ['orders', {tool: 'orders/get_orders', inputs_from_state: {user: 'user'}}]}");
        register("orders", "*", "{name: 'get_orders', parameters: {properties: {who: {}}}}, {name: 'place_order'}");

        Resolution later = Resolution.of(roster.owned("sales", "it").orElseThrow(), "sales", services, roster);

        assertThat(later.plan().tools()).extracting(BoundTool::name).containsExactly("place_order");
        assertThat(later.problems()).hasSize(1);
    }

    @Test
    void searchWithoutToolsCoversWhatTheTeamMaySee() {
        assertThat(save("it", "{tool_search: true}").tools())
                .extracting(BoundTool::alias)
                .containsExactly("get_orders", "place_order", "search_tools");
    }

    @ParameterizedTest
    @CsvSource({"128,false", "129,true"})
    void searchTurnsOnPastWhatProvidersTake(int count, boolean search) {
        register(
                "many",
                "*",
                IntStream.range(0, count).mapToObj(i -> "{name: 't" + i + "'}").collect(Collectors.joining(",")));
        Plan plan = save("it", "{tools: ['many']}");

        assertThat(plan.toolSearch()).isEqualTo(search);
        assertThat(plan.tool("search_tools").isPresent()).isEqualTo(search);
    }

    @Test
    void subAgentsHaveADepthLimitAndNoCycles() {
        save("a1", "{description: 'Researches.'}");
        BoundTool child = save("a2", "{tools: [{agent: 'a1', name: 'research'}]}")
                .tool("research")
                .orElseThrow();
        IntStream.rangeClosed(3, 5).forEach(i -> save("a" + i, "{tools: [{agent: 'a" + (i - 1) + "'}]}"));

        assertThat(child.target()).isEqualTo(new Target.Agent("sales", "a1"));
        assertThat(child.description()).isEqualTo("Researches.");
        assertThat(catchThrowableOfType(Refusal.class, () -> save("a6", "{tools: [{agent: 'a5'}]}")))
                .hasMessageContaining("depth limit of 5");
        assertThat(catchThrowableOfType(Refusal.class, () -> save("a1", "{tools: [{agent: 'a2'}]}")))
                .hasMessageContaining("sales/a1 -> sales/a2 -> sales/a1");
    }

    private void register(String name, String sharedWith, String tools) {
        services.put(name, Definitions.service(name, sharedWith, tools));
    }

    private Plan save(String name, String definition) {
        Agent agent = AgentIntake.check(
                OWNER, "sales", name, StrictJson.convert(json(definition), AgentDefinition.class, ""));
        Resolution resolution = Resolution.of(agent, "sales", services, roster.with(agent));
        if (!resolution.problems().isEmpty()) {
            throw resolution.problems().get(0);
        }
        roster = roster.with(agent);
        return resolution.plan();
    }
}
