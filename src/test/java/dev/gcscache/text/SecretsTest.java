package dev.gcscache.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            NPM_TOKEN=abc npm ci => NPM_TOKEN=*** npm ci
            DB_PASSWORD="two words" make => DB_PASSWORD=*** make
            DB_PASSWORD='it'"s"\\ long;make => DB_PASSWORD=***;make
            sh -c "API_KEY=abc" && echo "done" => sh -c "API_KEY=***" && echo "done"
            ARGS="--token abc" make => ARGS="--token ***" make
            gen --define=secret=abc --out gen => gen --define=secret=*** --out gen
            mvn -Drepo.password=abc verify => mvn -Drepo.password=*** verify
            npm ci --//npm.example.com/:_authToken=abc => npm ci --//npm.example.com/:_authToken=***
            npm config set -g //npm.example.com/:_auth abc && npm ci => npm config set -g //npm.example.com/:_auth *** && npm ci
            keytool -storepass abc -list => keytool -storepass *** -list
            curl -H 'Authorization: Basic YTpi' x => curl -H 'Authorization: Basic ***' x
            curl -H "X-Api-Key: abc" x => curl -H "X-Api-Key: ***" x
            curl -d '{"user":"ann","password": "abc"}' x => curl -d '{"user":"ann","password": "***"}' x
            curl -s -u ann:abc x => curl -s -u ann:*** x
            curl 'https://example.com/a?sig=abc&v=2' => curl 'https://example.com/a?sig=***&v=2'
            git clone https://ann:a@c@example.com/r => git clone https://ann:***@example.com/r
            git clone https://abc@example.com/r => git clone https://***@example.com/r
            docker login -u ann -p abc registry => docker login -u ann -p *** registry
            echo abc | docker login --password-stdin => echo *** | docker login --password-stdin
            fetch ghp_0123456789abcdefghij out => fetch *** out
            fetch eyJhbGciOiJIUzI1NiJ9.e30.c2ln out => fetch *** out
            use -----BEGIN PRIVATE KEY----- abc -----END PRIVATE KEY----- now => use *** now
            TOKEN=swordfish make && fetch swordfish => TOKEN=*** make && fetch ***
            """)
    void masksTheValueAndKeepsTheRest(String text, String expected) {
        assertThat(Secrets.masked(text)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "npm ci && npm run tokens:build web",
                "mkdir -p out && docker run -u 1000:1000 image",
                "NPM_TOKEN=$CI_TOKEN A_SECRET=\"${B}\" C_TOKEN=%D% npm ci --always-auth=true",
                "curl -H \"Authorization: Bearer $TOKEN\" http://localhost:8080/a@b",
                "npm_config_fetch_retry_maxtimeout=5 npm ci --no-auth --silent",
                "git clone ssh://git@example.com/r"
            })
    void leavesOtherTextAlone(String text) {
        assertThat(Secrets.masked(text)).isEqualTo(text);
    }

    @Test
    void knowsAVariablesValueWhereverItStands() {
        String command = "fetch swordfish /home/ann release";
        Secrets secrets =
                Secrets.in(command, Map.of("DEPLOY_TOKEN", "swordfish\n", "PWD", "/home/ann", "MODE", "release"));

        assertThat(secrets.maskedIn(command)).isEqualTo("fetch *** /home/ann release");
        assertThat(secrets.hiddenIn("swordfish: unexpected token=';'")).isEqualTo("***: unexpected token=';'");
    }

    @ParameterizedTest
    @CsvSource({"v1-swordfish-0123,true", "/home/ann/shop/web,false", "production,false", "openjdk-17.0.2,false"})
    void onlyALongValueOfASecretVariableIsCertain(String text, boolean secret) {
        Map<String, String> variables = Map.of(
                "A_TOKEN",
                "swordfish-0123",
                "PWD",
                "/home/ann/shop",
                "SECRET_SET",
                "production",
                "JDK",
                "openjdk-17.0.2");

        assertThat(Secrets.holdsSecret(text, variables)).isEqualTo(secret);
    }

    @Test
    void aLongValueDoesNotOverflowTheStack() {
        assertThat(Secrets.masked("TOKEN=" + "a\\ ".repeat(30_000))).isEqualTo("TOKEN=***");
    }

    @ParameterizedTest
    @CsvSource({"db.password,true", "npmToken,true", "repo.auth,true", "author,false", "cache.key,false"})
    void tellsNames(String name, boolean secret) {
        assertThat(Secrets.isSecretName(name)).isEqualTo(secret);
    }

    @ParameterizedTest
    @CsvSource({"https://ann:x@example.com,true", "ghp_0123456789abcdefghij,true", "key=1,false", "1.2.3,false"})
    void tellsValues(String text, boolean secret) {
        assertThat(Secrets.holdsSecret(text)).isEqualTo(secret);
    }
}
