package dev.toolbus.e2e.harness;

import java.net.URI;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.postgresql.ds.PGSimpleDataSource;

public final class Sql {
    private Sql() {}

    /** The URL is as local.json has it, with the credentials and perhaps several hosts. */
    public static PGSimpleDataSource source(URI database) {
        Map<String, String> settings = environment(database);
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl("jdbc:" + settings.get("TOOLBUS_DATABASE_URL"));
        source.setTargetServerType("primary");
        source.setUser(settings.get("TOOLBUS_DATABASE_USER"));
        source.setPassword(settings.get("TOOLBUS_DATABASE_PASSWORD"));
        return source;
    }

    /** The variables that give a service this database. */
    public static Map<String, String> environment(URI database) {
        String authority = database.getAuthority();
        int at = authority.lastIndexOf('@');
        String[] credentials = authority.substring(0, at).split(":", 2);
        return Map.of(
                "TOOLBUS_DATABASE_URL",
                "postgresql://" + authority.substring(at + 1) + database.getPath(),
                "TOOLBUS_DATABASE_USER",
                credentials[0],
                "TOOLBUS_DATABASE_PASSWORD",
                credentials[1]);
    }

    /** A statement without a result has no rows. */
    public static List<List<String>> rows(Connection connection, String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int index = 0; index < parameters.length; index++) {
                statement.setObject(index + 1, parameters[index]);
            }
            List<List<String>> rows = new ArrayList<>();
            if (statement.execute()) {
                ResultSet result = statement.getResultSet();
                while (result.next()) {
                    List<String> row = new ArrayList<>();
                    for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                        row.add(result.getString(column));
                    }
                    rows.add(row);
                }
            }
            return rows;
        }
    }
}
