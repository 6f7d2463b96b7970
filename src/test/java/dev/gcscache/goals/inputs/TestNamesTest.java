package dev.gcscache.goals.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestNamesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                                       | false | a/ShopTest.class     | true
                                       | false | TestShop.class       | true
                                       | false | Test/Shop.class      | false
                                       | true  | a/ShopTest.class     | false
                                       | true  | a/ShopITCase.class   | true
            **/*IT.java **/*IT.groovy  | true  | a/ShopTest.class     | false
            **/*IT.java **/*Spec.class | true  | a/Shop$InSpec.class  | true
            **/it/**.java              | true  | it/a/Shop.class      | true
            com.acme.*                 | false | com/acme/Shop.class  | true
            **/*IT.java,**/Shop.java   | false | a/Shop.class         | true
            !**/Slow.java              | false | a/Shop.class         | true
            %regex[.*Shop.*]           | false | a/Shop.class         | true
            """)
    void onlyAPlainPatternLeavesAClassOut(String includes, boolean isFailsafe, String file, boolean mayBeTest) {
        assertThat(TestNames.of(includes == null ? List.of() : List.of(includes.split(" ")), isFailsafe)
                        .test(file))
                .isEqualTo(mayBeTest);
    }
}
