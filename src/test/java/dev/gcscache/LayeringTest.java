package dev.gcscache;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.gcscache");

    @Test
    void theCoreDoesNotKnowMaven() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.gcscache.maven..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.apache.maven..", "org.eclipse.aether..", "javax.inject..", "dev.gcscache.maven..")
                .check(SOURCE);
    }

    @Test
    void googlesClassesStayBehindTheStoreAndSignIn() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..store.gcs", "..store.http")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.google..")
                .check(SOURCE);
    }

    @Test
    void onlyTheEdgeKnowsAParameterByItsName() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.gcscache.maven..", "..settings")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..settings")
                .check(SOURCE);
    }

    @Test
    void dependenciesPointDownTheTableInTheDocs() throws IOException {
        List<String> order = Files.readAllLines(Path.of("docs/internals/code.md")).stream()
                .filter(line -> line.startsWith("| `"))
                .flatMap(line -> Pattern.compile("`([a-z.]+)`")
                        .matcher(line.substring(0, line.indexOf('|', 1)))
                        .results())
                .map(name -> "dev.gcscache." + name.group(1))
                .toList();
        assertThat(SOURCE).allSatisfy(user -> {
            assertThat(order).contains(user.getPackageName());
            List<String> above = order.subList(0, order.indexOf(user.getPackageName()));
            assertThat(user.getDirectDependenciesFromSelf())
                    .noneMatch(use -> above.contains(use.getTargetClass().getPackageName()));
        });
    }

    @Test
    void onlyWhatReadsAndWritesEntriesKnowsTheClassicForms() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..declared..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..declared.npm")
                .check(SOURCE);
    }

    @Test
    void theThreeCachesStandSideBySide() {
        for (String cache : List.of("goals", "repository")) {
            noClasses()
                    .that()
                    .resideInAPackage("dev.gcscache." + cache + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage("dev.gcscache.declared..")
                    .check(SOURCE);
        }
    }
}
