package dev.toolbus.cli.terminal;

import dev.toolbus.cli.terminal.Screen.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Aligned columns, with one line for each row. */
public final class Table {
    private static final int WIDEST_CELL = 130;

    private final List<List<String>> rows = new ArrayList<>();
    private final int[] widths;

    public Table(String... headings) {
        widths = new int[headings.length];
        add(headings);
    }

    public void add(String... cells) {
        List<String> row = Arrays.stream(cells)
                .map(cell -> SafeText.brief(cell, WIDEST_CELL))
                .toList();
        Arrays.setAll(widths, column -> Math.max(widths[column], row.get(column).length()));
        rows.add(row);
    }

    public void print(Screen screen) {
        Style style = Style.BOLD;
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String cell = row.get(column);
                line.append(cell).append(" ".repeat(widths[column] - cell.length() + 2));
            }
            screen.line(style, line.toString().stripTrailing());
            style = Style.PLAIN;
        }
    }
}
