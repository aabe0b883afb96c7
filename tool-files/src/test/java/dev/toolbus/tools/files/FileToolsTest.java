package dev.toolbus.tools.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.toolbus.sdk.CallContext;
import dev.toolbus.sdk.ToolException;
import dev.toolbus.tools.files.Listing.Entry;
import dev.toolbus.tools.files.Listing.Kind;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileToolsTest {
    private static final CallContext CALL = new CallContext(Optional.empty(), "team", "key", Instant.MAX, "run", "id");

    @TempDir
    Path home;

    private Path root;
    private FileTools tools;

    @BeforeEach
    void createFiles() throws IOException {
        root = home.resolve("docs");
        Files.createDirectories(root.resolve("sub"));
        Files.writeString(root.resolve("a.txt"), "alpha");
        Files.writeString(root.resolve("sub/B.TXT"), "beta");
        Path outside = Files.createDirectory(home.resolve("docs-private"));
        Files.writeString(outside.resolve("other.txt"), "not shared");
        Files.createSymbolicLink(root.resolve("link-in"), root.resolve("a.txt"));
        Files.createSymbolicLink(root.resolve("link-out"), outside);
        tools = new FileTools(() -> List.of(root));
    }

    @Test
    void listsKindsAndSizesButNothingOfALinkThatLeadsOut() {
        assertThat(list("", "", "").entries())
                .extracting(Entry::name, Entry::kind, Entry::size)
                .containsExactly(
                        tuple("a.txt", Kind.FILE, 5L),
                        tuple("link-in", Kind.FILE, 5L),
                        tuple("link-out", Kind.OTHER, null),
                        tuple("sub", Kind.DIRECTORY, null));
    }

    @ParameterizedTest
    @CsvSource({"*.TXT,a.txt", "**/*.txt,a.txt sub/B.TXT", "*/*,sub/B.TXT", "../*/*,''"})
    void filtersByGlob(String pattern, String names) {
        assertThat(String.join(" ", names(list(".", pattern, "")))).isEqualTo(names);
    }

    @Test
    void aConfigMapShowsEachFileOnceAndNoneOfItsInternals() throws IOException {
        Path volume = root.resolve("volume");
        Path content = Files.createDirectories(volume.resolve("..2026_01_31_10_00_00.123/guides"));
        Files.writeString(content.resolve("start.md"), "start");
        Files.writeString(content.resolveSibling("welcome.txt"), "welcome");
        Files.createSymbolicLink(volume.resolve("..data"), Path.of("..2026_01_31_10_00_00.123"));
        for (String name : List.of("guides", "welcome.txt")) {
            Files.createSymbolicLink(volume.resolve(name), Path.of("..data", name));
        }
        Files.writeString(root.resolve("..notes"), "an ordinary file");

        assertThat(names(list("volume", "", ""))).containsExactly("guides", "welcome.txt");
        assertThat(names(list("volume", "**", ""))).containsExactly("guides", "guides/start.md", "welcome.txt");
        assertThat(names(list("", "", ""))).contains("..notes");
    }

    @ParameterizedTest
    @ValueSource(strings = {".", "../../docs-private"})
    void aLinkThatOnlyLooksLikeAConfigMapsIsNotFollowed(String target) throws IOException {
        Files.createSymbolicLink(root.resolve("sub/..data"), Path.of(target));
        Files.createSymbolicLink(root.resolve("sub/link"), Path.of("..data"));

        assertThat(names(list("sub", "**", ""))).containsExactly("B.TXT", "link");
    }

    @Test
    void pagesGiveEveryEntryOnceInOrder() throws IOException {
        List<String> created = new ArrayList<>();
        for (int i = 0; i < 2 * Lister.PAGE; i++) {
            created.add("f%03d.log".formatted(i));
            Files.createFile(root.resolve(created.get(i)));
        }
        Listing first = list(".", "*.log", "");
        Files.delete(root.resolve(first.nextCursor()));
        Listing second = list(".", "*.log", first.nextCursor());
        assertThat(first.total()).isEqualTo(created.size());
        assertThat(names(first)).isEqualTo(created.subList(0, Lister.PAGE));
        assertThat(names(second)).isEqualTo(created.subList(Lister.PAGE, created.size()));
        assertThat(second.nextCursor()).isNull();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "..",
                "../docs-private/other.txt",
                "sub/../../docs-private/other.txt",
                "link-out",
                "link-out/other.txt",
                "link-out/missing.txt"
            })
    void staysInsideTheRoot(String path) {
        for (String form : List.of(path, root + "/" + path)) {
            assertThatThrownBy(() -> read(form)).hasMessageContaining("is outside the folders");
            assertThatThrownBy(() -> list(form, "", "")).hasMessageContaining("is outside the folders");
        }
    }

    @Test
    void anyPathThatStaysInsideWorks() throws IOException {
        Path alias = Files.createSymbolicLink(home.resolve("alias"), root);
        tools = new FileTools(() -> List.of(alias));
        assertThat(List.of("sub/../a.txt", "link-in", alias + "/a.txt", root.toRealPath() + "/a.txt"))
                .extracting(path -> read(path).text())
                .containsOnly("alpha");
    }

    @Test
    void severalRootsAreTheFoldersAtTheTop() {
        tools = new FileTools(() -> List.of(root.resolve("sub"), home.resolve("docs-private")));
        assertThat(names(list(".", "", ""))).containsExactly("docs-private", "sub");
        assertThat(names(list("sub", "", ""))).containsExactly("B.TXT");
        assertThat(read("sub/B.TXT").text()).isEqualTo("beta");
        assertThatThrownBy(() -> read("sub/../a.txt")).hasMessageContaining("[sub, docs-private]");
    }

    @Test
    void readsALongFileInParts() throws IOException {
        String text = "ż".repeat(20_000);
        Files.writeString(root.resolve("long.txt"), text, Charset.forName("x-UTF-16LE-BOM"));
        FileText first = read("long.txt");
        FileText second = tools.readFile("long.txt", Optional.of(first.nextOffset()), Optional.empty());
        assertThat(first.text() + second.text()).isEqualTo(text);
        assertThat(second.nextOffset()).isNull();
    }

    @Test
    void admitsAGuessAndTakesACorrection() throws IOException {
        Files.writeString(root.resolve("old.txt"), "Łódź", Charset.forName("IBM852"));
        assertThat(read("old.txt").note()).contains("guess");
        assertThat(tools.readFile("old.txt", Optional.empty(), Optional.of("cp852")))
                .extracting(FileText::text, FileText::note)
                .containsExactly("Łódź", null);
    }

    @Test
    void explainsWhatCannotBeDone() throws IOException {
        Files.write(root.resolve("photo.png"), new byte[] {(byte) 0x89, 'P', 'N', 'G', 0, 0, 0, 13});
        assertThatThrownBy(() -> read("photo.png")).hasMessageContaining("binary");
        assertThatThrownBy(() -> read("sub")).hasMessageContaining("Use list_files");
        assertThatThrownBy(() -> read("gone.txt")).hasMessageContaining("\"gone.txt\" does not exist");
        assertThatThrownBy(() -> read("a\0")).isInstanceOf(ToolException.class);
        assertThatThrownBy(() -> list("a.txt", "", "")).hasMessageContaining("Use read_file");
        assertThatThrownBy(() -> list(".", "[a", "")).hasMessageContaining("is not a glob");
        assertThatThrownBy(() -> list(".", "*a".repeat(6), "")).hasMessageContaining("more than 5 wildcards");
        assertThatThrownBy(() -> new FileTools(() -> List.of(home.resolve("gone"))))
                .hasMessageContaining("FILES_ROOTS");
    }

    private Listing list(String directory, String pattern, String cursor) {
        return tools.listFiles(Optional.of(directory), Optional.of(pattern), Optional.of(cursor), CALL);
    }

    private FileText read(String path) {
        return tools.readFile(path, Optional.empty(), Optional.empty());
    }

    private static List<String> names(Listing listing) {
        return listing.entries().stream().map(Entry::name).toList();
    }
}
