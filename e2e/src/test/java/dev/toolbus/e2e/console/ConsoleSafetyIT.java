package dev.toolbus.e2e.console;

import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Stack;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ConsoleSafetyIT extends InBrowser {
    private static final String MARKUP = "<img src=x onerror=alert(1)><b class=injected style=color:red>bold</b>";

    @Test
    void aLinkSignsInAndLeavesNoTokenInTheAddress() {
        page.navigate(owner.url() + "/#token=" + Stack.shared().api().token());
        expect(".account").containsText("admin");
        assertThat(page.url()).isEqualTo(owner.url() + "/");

        button("Sign out").click();
        expect("h1").hasText("Sign in to Toolbus");
        assertThat(page.evaluate("localStorage.length")).isEqualTo(0);
    }

    @Test
    void aPastedTokenLeadsToThePageThatWasAskedFor() {
        go("/approvals");
        input("token").fill("not-a-token-of-anyone");
        button("Sign in").click();
        expect("[role=alert]").containsText("token");

        input("token").fill(" " + owner.token() + " ");
        page.keyboard().press("Enter");

        expect(".account").containsText(team);
        expect(".empty").containsText("Nothing is waiting");
    }

    @Test
    void markupFromAUserAToolOrAModelStaysText() {
        AtomicInteger fetched = new AtomicInteger();
        try (Loopback elsewhere = new Loopback(exchange -> {
            fetched.incrementAndGet();
            Loopback.reply(exchange, 200, "text/plain", "");
        })) {
            worker.tool(json("{name: 'look', effect: 'read_only', description: %s}", MARKUP), call -> MARKUP)
                    .start();
            model.then(Answer.call("look", json("{}"))).then(Answer.text("""
                    | Item | Price |
                    |---|--:|
                    | [Milk](%1$s/milk)<br>1 l | **2.50** |

                    <script>alert(1)</script> <code> %2$s

                    ![secret](%1$s/leak.png) [run](javascript:alert(1)) [home](/#token=other)
                    """.formatted(elsewhere.url(), MARKUP)));
            chatWith(model.agent(owner, json("{tools: [%s], description: %s}", worker.service(), MARKUP)));
            showsAsText(".welcome");

            say(MARKUP);

            expect(".turn footer").isVisible();
            expect(".markdown td[align=right] strong").hasText("2.50");
            expect(".markdown td br").hasCount(1);
            expect(".markdown a").hasText(texts("Milk", "secret"));
            expect(".markdown td a").hasAttribute("href", elsewhere.url() + "/milk");
            expect(".markdown td a").hasAttribute("rel", "noopener noreferrer");
            expect(".markdown").containsText("<script>alert(1)</script>");
            showsAsText(".said", ".call", ".markdown", ".history");
            page.getByText("View run").click();
            showsAsText(".card.verbatim", ".waterfall", ".markdown");
            Map.of("/runs", "tbody:has(time)", "/tools?q=injected", "tbody:has(.call-name)", "/agents", ".tiles")
                    .forEach((address, list) -> {
                        go(address);
                        showsAsText(list);
                    });
            assertThat(fetched).hasValue(0);
        }
    }

    @Test
    void thePolicyStopsWhatTheSanitiserMightMiss() {
        open(owner, "/runs");

        page.evaluate("""
                () => {
                  try { document.body.insertAdjacentHTML("beforeend", "<b class=injected></b>"); } catch {}
                  document.body.setAttribute("style", "color: red");
                  new Image().src = "data:image/gif;base64,R0lGODlhAQABAAAAACw=";
                }""");

        page.waitForCondition(() -> faults.size() >= 3);
        assertThat(faults)
                .containsExactlyInAnyOrder(
                        VIOLATION + "require-trusted-types-for", VIOLATION + "style-src-attr", VIOLATION + "img-src");
        faults.clear();
        for (String file : texts("/", "/index.html", "/console/main.js")) {
            var reply = owner.send("GET", file, null);
            assertThat(reply.header("Content-Security-Policy"))
                    .contains("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'");
            assertThat(reply.headers().allValues("Cache-Control")).containsExactly("no-cache");
        }
    }

    private void showsAsText(String... selectors) {
        for (String selector : selectors) {
            expect(selector).containsText(MARKUP);
            expect(selector + " :is(.injected, script, img:not([src$='logo.svg']))")
                    .hasCount(0);
        }
    }
}
