package dev.gcscache.goals.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodeInstallTest {
    @TempDir
    Path root;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            yarn | .yarnrc.yml               | yarnPath: yarn.cjs                               | web/.yarnrc.yml has settings
            yarn | ../.yarnrc.yml            | yarnPath: yarn.cjs                               | shop/.yarnrc.yml has settings
            yarn | ../.yarnrc                | --install.production true                        | shop/.yarnrc has settings
            yarn | ../../home/.yarnrc        | ignore-optional true                             | home/.yarnrc has settings
            yarn | .yarnrc                   | yarn-path "./yarn.js"                            | web/.yarnrc has settings
            npm  | ../../home/.npmrc         | omit=dev                                         | home/.npmrc has settings
            npm  | .npmrc                    | omit=${OMIT}                                     | web/.npmrc has settings
            npm  | ../package.json           | {"workspaces": ["web"]}                          | shop/package.json has settings
            pnpm | ../pnpm-workspace.yaml    | "packages": [web]                                | pnpm-workspace.yaml has settings
            pnpm | .pnpmfile.cjs             | module.exports = require('./hooks')              | .pnpmfile.cjs has settings
            pnpm | ../../home/.config/pnpm/rc | node-linker=hoisted                             | rc has settings
            npm  | package.json              | {"scripts": {"post\\u0069nstall": "x"}}          | has scripts
            npm  | binding.gyp               | {}                                               | has scripts
            npm  | package.json              | {"dependencies": {"a": "../a"}}                  | names other folders
            npm  | package.json              | {"overrides": {"a": {"b": "file:b"}}}            | names other folders
            pnpm | package.json              | {"pnpm": {"patchedDependencies": {"a": "a.patch"}}} | names other folders
            npm  | package-lock.json         | {"packages": {"node_modules/a/node_modules/@prisma/client": {"hasInstallScript": true}}} | scripts of @prisma/client may
            npm  | npm-shrinkwrap.json       | {"packages": {"node_modules/esbuild": {"name": "other", "hasInstallScript": true}}} | scripts of other may
            npm  | node_modules/a/binding.gyp | {}                                              | scripts of a may
            yarn | node_modules/@b/c/node_modules/a/package.json | {"scripts": {"install": "x"}} | scripts of a may
            pnpm | node_modules/.pnpm/@b+c@1/node_modules/@b/c/package.json | {"name": "@b/c", "scripts": {"preinstall": "x"}} | scripts of @b/c may
            """)
    void whatTheRuleCannotSeeKeepsAnInstallOut(String tool, String file, String text, String reason)
            throws IOException {
        write(file, text);
        assertThat(reasons(tool, true)).singleElement().asString().contains(reason);
        assertThat(reasons(tool, false)).hasSize(reason.contains("scripts") ? 0 : 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            npm  | package.json        | {"dependencies": {"install": "~1.0", "a": "https://example.com/a.tgz"}, "main": "./a.js"}
            npm  | package-lock.json   | {"packages": {"node_modules/esbuild": {"hasInstallScript": true}, "node_modules/a": {}}}
            npm  | .npmrc              | legacy-peer-deps=true
            npm  | .npmrc              | //example.com/:_authToken=${TOKEN}
            npm  | ../.npmrc           | omit=dev
            pnpm | package.json        | {"pnpm": {"patchedDependencies": {"a": "patches/a.patch"}}}
            yarn | ../../home/.yarnrc  | lastUpdateCheck 1
            yarn | node_modules/a/package.json      | {"scripts": {"prepare": "x"}}
            yarn | node_modules/a/test/package.json | {"scripts": {"install": "x"}}
            """)
    void aPlainInstallIsCached(String tool, String file, String text) throws IOException {
        write(file, text);
        assertThat(reasons(tool, true)).isEmpty();
    }

    @Test
    void aLockFileThatCannotBeParsedIsNamed() throws IOException {
        write("package-lock.json", "<<<<<<< HEAD");
        assertThatThrownBy(() -> reasons("npm", true)).hasMessageContaining("package-lock.json is not valid JSON");
    }

    private void write(String name, String text) throws IOException {
        Path file = root.resolve("shop/web").resolve(name).normalize();
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }

    private List<String> reasons(String tool, boolean runsScripts) throws IOException {
        return new NodeInstall(tool, root.resolve("shop/web"), root.resolve("home"), runsScripts).reasons();
    }
}
