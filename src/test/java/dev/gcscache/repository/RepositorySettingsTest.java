package dev.gcscache.repository;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RepositorySettingsTest extends RepositoryFixture {
    @ParameterizedTest
    @CsvSource({
        "true,,,ON",
        ",,,NOT_ON_CI",
        "false,,,NOT_ON_CI",
        ",,false,ON",
        ",false,,ON",
        "true,true,false,READ_ONLY",
        "true,,true,READ_ONLY"
    })
    void itWritesOnlyOnCiUnlessTold(String ci, String readOnly, String ownReadOnly, RepositoryRequest.Writing expected)
            throws IOException {
        CiMachine machine = machine()
                .variable("CI", Objects.toString(ci, ""))
                .set("readOnly", readOnly)
                .set("repository.readOnly", ownReadOnly);
        assertThat(machine.request().orElseThrow().writing()).isEqualTo(expected);
        machine.build(A);
        assertThat(store.names().isEmpty()).isEqualTo(expected != RepositoryRequest.Writing.ON);
    }

    @ParameterizedTest
    @CsvSource({"bucketUrl,,bucketUrl is not set", "skip,true,skip is set", "repository.skip,true,skip is set"})
    void itSaysWhyItDoesNothing(String name, String value, String reason) throws IOException {
        CiMachine machine = machine().set(name, value);
        assertThat(machine.request()).isEmpty();
        assertThat(machine.log()).contains("not used, because " + reason);
    }

    @Test
    void aPullRequestReadsItsBaseAndTheDefaultBranch() throws IOException {
        CiMachine machine = machine()
                .set("branch", null)
                .variable("GITLAB_CI", "true")
                .variable("CI_MERGE_REQUEST_IID", "7")
                .variable("CI_MERGE_REQUEST_TARGET_BRANCH_NAME", "release")
                .variable("CI_DEFAULT_BRANCH", "trunk");
        assertThat(machine.request().orElseThrow().entries())
                .extracting(Coordinates::branch)
                .containsExactly("pr/7", "release", "trunk");
    }

    @Test
    void aCloneNamesItsDefaultBranch() throws IOException {
        CiMachine machine = machine().set("branch", null);
        machine.workspace()
                .write(".git/HEAD", "ref: refs/heads/feature\n")
                .write(".git/refs/remotes/origin/HEAD", "ref: refs/remotes/origin/develop\n");
        assertThat(machine.request().orElseThrow().entries())
                .extracting(Coordinates::branch)
                .containsExactly("feature", "develop");
    }

    @Test
    void aVariableCountsWhereNoPropertyIsSet() throws IOException {
        RepositoryRequest request = machine()
                .variable("GCS_CACHE_REPOSITORY_EXPIRE_AFTER", "3d")
                .variable("GCS_CACHE_BRANCH", "other")
                .variable("GCS_CACHE_APP", "till")
                .request()
                .orElseThrow();
        assertThat(request.expireAfter()).hasDays(3);
        assertThat(request.entries().get(0)).isEqualTo(new Coordinates("till", "main", "maven-repository"));
    }

    @ParameterizedTest
    @CsvSource({
        "repository.expireafter,3d,Write gcs-cache.repository.expireAfter",
        "repository.includes,/srv/repository/com/**,repository.includes '/srv",
        "repository.includes,.cache/**,lies in a hidden folder",
        "repository.expireAfter,soon,repository.expireAfter 'soon'"
    })
    void aMistakeNamesItsRemedy(String name, String value, String message) throws IOException {
        assertThatThrownBy(machine().set(name, value)::request)
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message);
    }

    @Test
    void offlineEvenAMissingServerDoesNotMatter() throws IOException {
        CiMachine machine = machine().offline().set("serverId", "absent");
        assertThat(machine.request()).isEmpty();
        assertThat(machine.log()).contains("not used, because Maven is offline");
    }

    @ParameterizedTest
    @ValueSource(strings = {"app", "skip"})
    void aValueThatOnlyTheGoalsCanKnowIsAWarning(String name) throws IOException {
        CiMachine machine = machine().set(name, "${inherited}");
        assertThat(machine.request()).isEmpty();
        assertThat(machine.warnings()).singleElement().asString().contains("Give its value with -Dgcs-cache." + name);
    }
}
