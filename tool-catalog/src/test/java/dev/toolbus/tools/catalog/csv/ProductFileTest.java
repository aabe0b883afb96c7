package dev.toolbus.tools.catalog.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolbus.tools.catalog.product.Product;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProductFileTest {
    private static final String PLAIN =
            "id,name,price,url\n1,\"Piñata, 12\"\"\",9.50,https://a.example\n2,Tent,1250.00,\n";
    private static final List<Product> PRODUCTS = List.of(
            new Product("1", "Piñata, 12\"", new BigDecimal("9.50"), null, "https://a.example"),
            new Product("2", "Tent", new BigDecimal("1250.00"), null, null));

    @ParameterizedTest
    @ValueSource(
            strings = {
                PLAIN,
                PLAIN + PLAIN,
                "\uFEFFUniq Id;Product Name;Selling Price;Product Url\r\n1;Piñata, 12\";9,50;https://a.example\r\n2;Tent;1.250;",
                "sep=;\nPrice list, spring\n;;;\nID;NAME;PRICE (€);URL;;\n\n1;Piñata, 12\";9,5;https://a.example;;\n;;\n2;Tent;1 250",
                "Link\tStock\tCost\tTitle\tSKU\rhttps://a.example\t3\t$9.50\tPiñata,  12\"\t1\r\t\t$1,250\t Tent \t2",
                "id, name, price, url\n1, \"Piñata,\n12\"\"\" , 9.5, https://a.example\n2, Tent\7, 1250\n,Total,1259.5"
            })
    void everySpellingOfAFileGivesTheSameProducts(String text) throws IOException {
        assertThat(read(text).products()).isEqualTo(PRODUCTS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "windows-1252"})
    void everyEncodingGivesTheSameProducts(String charset) throws IOException {
        assertThat(ProductFile.read(PLAIN.getBytes(Charset.forName(charset)), CsvOptions.DETECT)
                        .products())
                .isEqualTo(PRODUCTS);
    }

    @Test
    void optionsNameWhatIsNotDetected() throws IOException {
        CsvOptions options = new CsvOptions(
                Optional.of("nr"),
                Optional.of("Nazwa"),
                Optional.of("cena"),
                Optional.empty(),
                Optional.of("cp852"),
                Optional.of(DecimalMark.COMMA));
        byte[] bytes = "Nr;Nazwa;Cena\n7;Łódź;1.250".getBytes(Charset.forName("cp852"));
        assertThat(ProductFile.read(bytes, options).products())
                .containsExactly(new Product("7", "Łódź", new BigDecimal("1250.00"), null, null));
    }

    @Test
    void reportsWhatItMadeOfTheFile() throws IOException {
        ProductFile.Summary summary =
                read("name,price\nKite,$5 - $7\nBall,Total price:\n,3").summary();
        assertThat(summary.prices()).containsEntry("range", 1).containsEntry("none", 1);
        assertThat(summary.warnings().toString()).contains("the first on line 4", "no id column");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                   | has no rows
            id,name,price                        | no products
            nr;nazwa;cena/1;Kite;5               | ["nr", "nazwa", "cena"]. Name the column with --name-column
            id,name/1,Kite                       | --price-column
            id,name,price/1,Kite,5//2,Ball,4,50  | Line 4 has 4 cells
            id,name,price/1,Kite,5/2,"Ball,4/3,a | Line 3: a quoted cell is not closed
            id,name,price/1,Kite,5/1,Ball,4      | Lines 2 and 3 differ
            id,name,price/1,Kite,1.250           | Line 2: the price "1.250"
            """)
    void stopsAtWhatItWouldMisread(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('/', '\n')))
                .isInstanceOf(BadFile.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesAWorkbook() {
        assertThatThrownBy(() -> read("PK\3\4\24\0\6\0")).hasMessageContaining("Save a workbook as CSV");
    }

    private static ProductFile read(String text) throws IOException {
        return ProductFile.read(text.getBytes(UTF_8), CsvOptions.DETECT);
    }
}
