package dev.gcscache.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cel.bundle.Cel;
import dev.cel.bundle.CelFactory;
import dev.cel.common.CelException;
import dev.cel.common.types.MapType;
import dev.cel.common.types.SimpleType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The provider of docs/github-actions.md gives each kind of build the identity that may write its detected branch. */
class FederationPageTest {
    private static final Cel CEL = CelFactory.standardCelBuilder()
            .addVar("assertion", MapType.create(SimpleType.STRING, SimpleType.STRING))
            .build();

    private String page;

    @BeforeEach
    void read() throws IOException {
        page = Files.readString(Path.of("docs/github-actions.md"));
        for (String variable : List.of("EVENTS", "SUBJECT", "PROPOSED")) {
            page = page.replace("$" + variable, find(variable + "=\"(.*)\""));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "456,push,refs/heads/main,repo:acme/shop:ref:refs/heads/main",
        "456,schedule,refs/heads/main,repo:acme/shop:ref:refs/heads/main",
        "456,workflow_dispatch,refs/heads/main,repo:acme/shop:ref:refs/heads/main",
        "456,push,refs/tags/main,repo:acme/shop:ref:refs/tags/main",
        "456,pull_request,refs/pull/7/merge,repo:acme/shop:pull_request",
        "456,pull_request,refs/heads/main,repo:acme/shop:pull_request",
        "456,merge_group,refs/heads/gh-readonly-queue/main/pr-7-0123abcd,repo:acme/shop:pull_request",
        "456,push,refs/heads/gh-readonly-queue/main/pr-7-0123abcd,repo:acme/shop:pull_request",
        "456,pull_request_target,refs/heads/main,",
        "456,workflow_run,refs/heads/main,",
        "456,issue_comment,refs/heads/main,",
        "999,push,refs/heads/main,"
    })
    void signsInAs(String repository, String event, String ref, String subject) throws CelException {
        Map<String, String> claims =
                Map.of("repository", "acme/shop", "repository_id", repository, "event_name", event, "ref", ref);

        boolean admitted = (Boolean) evaluate(find("--attribute-condition=\"(.*)\""), claims);

        assertThat(admitted ? evaluate(mapping(), claims) : null).isEqualTo(subject);
    }

    @Test
    void theCommandsKeepToTheRulesOfGcloud() {
        String pool = find("workload-identity-pools create (\\S+)");

        assertThat(List.of(pool, find("create-oidc (\\S+)"))).allMatch(id -> id.matches("(?!gcp-)[a-z0-9-]{4,32}"));
        assertThat(page).contains("--workload-identity-pool=" + pool + " ", "workloadIdentityPools/" + pool + "/");
        assertThat(mapping()).as("a comma would start the next mapping").doesNotContain(",");
    }

    private String mapping() {
        return find("--attribute-mapping=\"google.subject=(.*)\"");
    }

    private String find(String regex) {
        return Pattern.compile(regex)
                .matcher(page)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    private static Object evaluate(String expression, Map<String, String> claims) throws CelException {
        return CEL.createProgram(CEL.compile(expression).getAst()).eval(Map.of("assertion", claims));
    }
}
