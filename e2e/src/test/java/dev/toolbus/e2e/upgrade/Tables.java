package dev.toolbus.e2e.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Json;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Sql;
import dev.toolbus.e2e.harness.Stack;
import java.net.URI;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.postgresql.ds.PGSimpleDataSource;

/** Every row and sequence of a stack's database, as JSON. The bundled PostgreSQL has no pg_dump. */
final class Tables {
    private static final Map<String, String> MODULE_OF_SCHEMA =
            Map.of("orchestrator", "agent-service", "orders", "tool-orders", "catalog", "tool-catalog");

    private static final String NAMES = """
            select schemaname || '.' || tablename from pg_tables
            where schemaname not in ('pg_catalog', 'information_schema') order by 1""";

    private static final String SEQUENCES = """
            select json_object_agg(schemaname || '.' || sequencename, last_value)
            from pg_sequences where last_value is not null""";

    private Tables() {}

    static JsonNode dump(Stack stack) {
        ObjectNode dump = Json.MAPPER.createObjectNode();
        for (List<String> table : stack.query(NAMES)) {
            String rows = "select coalesce(json_agg(r), '[]') from %s r".formatted(table.get(0));
            dump.withObjectProperty("rows").set(table.get(0), value(stack, rows));
        }
        return dump.set("sequences", value(stack, SEQUENCES));
    }

    /**
     * Makes another database on the stack's server, and gives its URL. Flyway's own rows come from the dump too, so a
     * service refuses to start on it if a migration has been edited since.
     */
    static String restore(JsonNode dump, Stack host) throws SQLException {
        String name = Names.unique("restored").replace('-', '_');
        host.query("create database " + name);
        URI url = URI.create(host.local().path("database").asText()).resolve("/" + name);
        PGSimpleDataSource database = Sql.source(url);
        MODULE_OF_SCHEMA.forEach((schema, module) -> Flyway.configure()
                .dataSource(database)
                .schemas(schema)
                .locations("filesystem:" + Command.PROJECT.resolve(module + "/src/main/resources/db/migration"))
                .target(lastMigration(dump, schema))
                .load()
                .migrate());
        try (Connection connection = database.getConnection()) {
            fill(connection, dump);
        }
        return url.toString();
    }

    private static void fill(Connection connection, JsonNode dump) throws SQLException {
        // Foreign keys are not checked, so the tables may come in any order.
        Sql.rows(connection, "set session_replication_role = replica");
        for (Map.Entry<String, JsonNode> table : dump.path("rows").properties()) {
            Sql.rows(connection, "delete from " + table.getKey());
            Sql.rows(
                    connection,
                    "insert into %1$s overriding system value select * from json_populate_recordset(null::%1$s, ?::json)"
                            .formatted(table.getKey()),
                    table.getValue().toString());
        }
        for (Map.Entry<String, JsonNode> sequence : dump.path("sequences").properties()) {
            Sql.rows(
                    connection,
                    "select setval(?, ?)",
                    sequence.getKey(),
                    sequence.getValue().asLong());
        }
    }

    private static String lastMigration(JsonNode dump, String schema) {
        JsonNode history = dump.path("rows").path(schema + ".flyway_schema_history");
        return history.get(history.size() - 1).path("version").asText();
    }

    private static JsonNode value(Stack stack, String query) {
        return Json.parse(stack.query(query).get(0).get(0));
    }
}
