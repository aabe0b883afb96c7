package dev.toolbus.e2e.console;

import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Eventually;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * Gives each test a new team, model, service and browser profile. Every test also fails on a script error, a violation
 * of the Content-Security-Policy or a request to another origin.
 */
@ResourceLock("browser")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class InBrowser {
    static final String VIOLATION = "CSP violation: ";

    final List<String> faults = new ArrayList<>();
    String team;
    Api owner;
    ScriptedModel model;
    RawWorker worker;
    Page page;

    private Chromium chromium;

    @BeforeEach
    void openProfile() {
        if (chromium == null) {
            chromium = new Chromium();
        }
        team = Names.unique("team");
        owner = Stack.shared().api().asNew(team, "owner");
        model = new ScriptedModel(Stack.shared().api(), json("{max_retries: 0}"));
        worker = new RawWorker(Stack.shared(), owner);
        faults.clear();
        page = chromium.newProfile().newPage();
        page.setDefaultTimeout((double) Eventually.PATIENCE.toMillis());
        PlaywrightAssertions.setDefaultAssertionTimeout((double) Eventually.PATIENCE.toMillis());
        watchForFaults();
    }

    @AfterEach
    void closeProfile() {
        if (page != null) {
            page.context().close();
            worker.close();
            model.close();
            assertThat(faults).isEmpty();
        }
    }

    @AfterAll
    void closeBrowser() {
        if (chromium != null) {
            chromium.close();
        }
    }

    /** Signs in by link, and goes to an address such as {@code /runs}. */
    void open(Api as, String address) {
        page.navigate(as.url() + "/#token=" + as.token());
        expect(".account").isVisible();
        go(address);
    }

    void go(String address) {
        page.navigate(owner.url() + "/#" + address);
    }

    void say(String message) {
        expect(button("Send")).isVisible();
        page.getByLabel("Message").fill(message);
        page.keyboard().press("Enter");
    }

    void chatWith(String agent) {
        open(owner, "/chat?agent=" + agent);
        expect(".welcome h2").hasText("Ask " + agent);
    }

    /** Registers {@code pay}, which needs approval and answers with its arguments. */
    void startPayments() {
        JsonNode tool = json("""
                {name: 'pay', approval: true, effect: 'idempotent', parameters: {type: 'object',
                 properties: {amount: {type: 'integer'}, account: {type: 'integer'}}, required: ['amount']}}
                """);
        worker.tool(tool, call -> call.path("arguments")).start();
    }

    Locator button(String name) {
        return page.getByRole(
                AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    Locator input(String name) {
        return page.locator("[name='" + name + "']");
    }

    LocatorAssertions expect(String selector) {
        return expect(page.locator(selector));
    }

    static LocatorAssertions expect(Locator locator) {
        return PlaywrightAssertions.assertThat(locator);
    }

    static String[] texts(String... texts) {
        return texts;
    }

    private void watchForFaults() {
        page.addInitScript(
                "addEventListener('securitypolicyviolation', (e) => console.error('%s' + e.violatedDirective))"
                        .formatted(VIOLATION));
        page.onConsoleMessage(message -> {
            if (message.text().startsWith(VIOLATION)) {
                faults.add(message.text());
            }
        });
        page.onPageError(faults::add);
        page.onRequest(request -> {
            if (!request.url().startsWith(owner.url() + "/")) {
                faults.add("a request to " + request.url());
            }
        });
    }
}
