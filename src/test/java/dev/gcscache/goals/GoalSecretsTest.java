package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.goals.results.BranchIndex;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.SlowHash;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a goal that runs no tests keeps out of the cache. */
class GoalSecretsTest extends GoalFixture {

    @Override
    FakeGoal machine() throws IOException {
        FakeGoal goal = new FakeGoal(store.machine());
        Files.writeString(
                Files.createDirectories(goal.machine.userHome().resolve(".m2")).resolve("settings.xml"), """
                <settings><servers>
                  <server><id>a</id><password>plain&amp;simple</password></server>
                  <server><id>b</id><password>{COQLCE6DU6GtcS5P=}</password></server>
                  <server><id>c</id><password>${env.NEXUS}</password></server>
                  <server><id>d</id><configuration><httpHeaders><property>
                    <name>Private-Token</name><value>in-a-header</value>
                  </property></httpHeaders></configuration></server>
                </servers></settings>
                """);
        goal.machine
                .server("b", "decrypted-one")
                .variable("NEXUS", "from-the-shell")
                .variable("DATABASE_URL", "postgres://app:swordfish@db/shop")
                .variable("DB_PASSWORD", "com.acme")
                .variable("AUTH_MODE", "disabled");
        goal.properties.put("db.password", "135790");
        goal.properties.put("pin", "246801");
        return goal;
    }

    @ParameterizedTest
    @CsvSource({
        "plain&simple, password in settings.xml",
        "decrypted-one, password in settings.xml",
        "from-the-shell, password in settings.xml",
        "in-a-header, Private-Token in settings.xml",
        "swordfish, the variable DATABASE_URL",
        "135790, the property db.password",
        "01357901,",
        "com.acme,",
        "disabled,"
    })
    void aFileThatHoldsASecretIsNotStored(String text, String setting) throws IOException {
        FakeGoal goal = machine();
        goal.also = () -> goal.machine.write("target/out/made", "is " + text + ".");

        assertThat(goal.build())
                .contains(
                        setting == null
                                ? "stored 1"
                                : "not stored, because target/out/made holds the value of " + setting);
        assertThat(store.names().isEmpty()).isEqualTo(setting != null);
    }

    @Test
    void aSecretIsToldTogetherWithWhatARuleCanAllow() throws IOException {
        FakeGoal goal = machine();
        goal.also = () -> goal.machine.write("target/out/made", "is swordfish.").write("left.log", "");

        assertThat(goal.build())
                .contains(
                        "because it left left.log",
                        "also because target/out/made holds the value",
                        "To allow 1 of these 2",
                        "\"./left.log\"");
    }

    @Test
    void warningsAreMasked() throws IOException {
        FakeGoal first = machine();
        first.warnings.addAll(List.of("No login with plain&simple", "Odd [pin]=[246801]"));
        FakeGoal second = new FakeGoal(store.machine());
        // With this, the command line counts only where the goal asks for it.
        first.rule = second.rule = FakeGoal.RULE + ", \"values\": \"${project.name}\"";
        first.build();

        assertThat(second.build()).contains("hit", "No login with ************", "Odd [pin]=[******]");
    }

    @Test
    void aParameterIsNamedInAMissAndHasNoQuickHash() throws IOException {
        machine().set("code", GoalHost.Kind.VALUE, "123456").build();
        BranchIndex index = BranchIndex.read(store.get("shop/content/main/.gcs-cache/goals/v1/index"));
        String quick = Hashes.sha256(("7:\0" + "123456").getBytes(StandardCharsets.UTF_8));

        try (InputStream note = new GZIPInputStream(new ByteArrayInputStream(index.byExecution()
                .get("com.acme:shop com.acme:shout:all@default")
                .get(0)
                .note()))) {
            assertThat(new String(note.readAllBytes(), StandardCharsets.UTF_8))
                    .contains(SlowHash.of("shop code", quick).substring(0, 12))
                    .doesNotContain(quick.substring(0, 12));
        }
        assertThat(machine().set("code", GoalHost.Kind.VALUE, "123457").build()).contains("miss, code changed");
    }
}
