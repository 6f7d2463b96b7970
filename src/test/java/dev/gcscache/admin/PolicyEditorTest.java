package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.fake.Fault;
import dev.gcscache.fake.Faults;
import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PolicyEditorTest extends AccessFixture {
    @Test
    void startsAgainAfterSomeoneElsesChange() {
        AtomicInteger writes = new AtomicInteger();
        store.server().faults().intercept(request -> {
            if (isPolicyWrite(request) && writes.incrementAndGet() == 1) {
                bucket.setBindings("[{\"role\": \"roles/storage.admin\", \"members\": [\"user:" + ADMIN
                        + "\", \"user:new@example.com\"]}]");
            }
        });

        grant("read");

        assertThat(writes).hasValue(2);
        assertThat(rolesOf("user:new@example.com")).hasSize(1);
        assertThat(rolesOf(MEMBER)).hasSize(1);
    }

    static Stream<Fault> passingFaults() {
        return Stream.of(
                Fault.status(409),
                Fault.status(429),
                Fault.status(503),
                Fault.reset(),
                Fault.lostReply(),
                Fault.cutResponse(9));
    }

    @ParameterizedTest
    @MethodSource("passingFaults")
    void ridesOutAPassingFault(Fault fault) {
        Faults.Rule rule = store.server().faults().once(AccessFixture::isPolicyWrite, fault);

        grant("read");

        assertThat(rule.hits()).isOne();
        assertThat(rolesOf(MEMBER)).hasSize(1);
        assertThat(admin.log().text()).containsSubsequence("Changed the policy", "+ " + MEMBER);
    }

    @Test
    void givesUpWhenOthersNeverStop() {
        store.server().faults().always(AccessFixture::isPolicyWrite, Fault.status(412));

        assertThatThrownBy(() -> grant("read")).hasMessageContaining("others kept changing it");
    }

    @Test
    void aConditionNeedsUniformAccess() {
        admin.set("members", MEMBER).set("access", "read");

        assertThatThrownBy(this::grant)
                .hasMessageContaining("IAM conditions need a bucket with uniform bucket-level access");
    }

    @Test
    void aRuleAgainstPublicAccessIsNoConflict() {
        bucket.settings("{\"iamConfiguration\": {\"publicAccessPrevention\": \"enforced\"}}");
        admin.set("bindings", "allUsers:objectViewer").set("allowPublic", "true");

        assertThatThrownBy(this::grant).hasMessageContaining("public access prevention");
        assertThat(store.server().requests())
                .filteredOn(AccessFixture::isPolicyWrite)
                .hasSize(1);
    }

    @Test
    void aRefusalNamesTheIdentityThePermissionAndTheFix() throws IOException {
        admin = machineOf(CI);

        assertThatThrownBy(() -> grant("write"))
                .as("nothing that failOnError could pass over")
                .isNotInstanceOf(StoreException.class)
                .hasMessageContainingAll(CI, "storage.buckets.getIamPolicy", "roles/storage.admin");
    }
}
