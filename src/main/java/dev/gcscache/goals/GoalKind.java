package dev.gcscache.goals;

import dev.gcscache.goals.inputs.JvmSettings;
import dev.gcscache.goals.inputs.KeyParts;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.inputs.TestParts;
import dev.gcscache.goals.inputs.ToolParts;
import dev.gcscache.goals.observe.JvmWatch;
import dev.gcscache.goals.observe.Reads;
import dev.gcscache.goals.observe.WatchedRun;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.results.GoalsRequest;
import dev.gcscache.goals.selection.ClassRuns;
import dev.gcscache.goals.selection.SelectedRun;
import dev.gcscache.goals.selection.ShardRun;
import dev.gcscache.goals.tests.Coverage;
import dev.gcscache.goals.tests.TestRun;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.SecretSearch;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** All that differs between tests and other goals. The flow does not ask which it has. */
interface GoalKind {
    static GoalKind of(RuleItems items) {
        return items.rule().runsTests() ? new Tests(items) : new Tool(items);
    }

    /** Where it writes. It adds to the obstacles of its items. */
    OutputAreas outputs();

    /** Adds what is known before it runs. */
    void declare(KeyParts parts) throws IOException;

    /** {@code mayReuse} tells whether stored parts may stand in for some of the run. */
    WatchedRun watch(GoalSpec spec, GoalCache cache, boolean mayReuse, Consumer<Outcome> events);

    /** Does what restoring its files does not. */
    default void afterHit() {}

    /** Makes its files fit to be stored, by leaving names out or by copying. A changed copy of a tool's file would make a hit wrong. */
    default void clean(Set<String> names, ReportCopies copies, Map<String, String> secrets) throws IOException {}

    /** What keeps a file from being stored, besides the known secrets as they are. */
    default SecretSearch.Forms secretForms() {
        return SecretSearch.Forms.NONE;
    }

    /** The name by which {@code goals.rerun} takes all goals of this kind. */
    default Optional<String> group() {
        return Optional.empty();
    }

    /** Whether the shards of a build divide its work among them. The others run in each. */
    default boolean isDivided() {
        return false;
    }

    /** Whether it takes so long that even an unlikely result is worth a request. */
    default boolean isSlow() {
        return false;
    }

    /** Whether a run that leaves no file is a result, because its verdict is. */
    default boolean mayMakeNothing() {
        return false;
    }

    /** Whether a result counts only for {@code goals.maxAge}. */
    boolean expires();

    /** A compiler, a generator or a check, which works in the JVM of Maven or in one that it starts. */
    record Tool(RuleItems items) implements GoalKind {

        @Override
        public OutputAreas outputs() {
            return items.outputs(List.of(), false);
        }

        @Override
        public void declare(KeyParts parts) throws IOException {
            new ToolParts(items, parts).add();
        }

        @Override
        public WatchedRun watch(GoalSpec spec, GoalCache cache, boolean mayReuse, Consumer<Outcome> events) {
            return new JvmWatch(spec.declared(), cache.request.store().home(), cache::agent);
        }

        /** A generator may have found no source. Any other goal of which nothing is known may be there for what it prints. */
        @Override
        public boolean mayMakeNothing() {
            return items.rule().isOpen()
                    && (items.rule().isBuiltIn()
                            || items.isCheck()
                            || items.goal().id().contains(":generate"));
        }

        /** Only a built-in rule knows that its goal does not look at the clock. */
        @Override
        public boolean expires() {
            return !items.rule().isBuiltIn();
        }
    }

    /** Tests, which run in forks. */
    record Tests(RuleItems items) implements GoalKind {
        @Override
        public OutputAreas outputs() {
            if (items.obstacles().isEmpty()) {
                items.obstacles().addAll(items.goal().checkTests());
            }
            return items.outputs(new JvmSettings(items).coverageFile().stream().toList(), true);
        }

        @Override
        public void declare(KeyParts parts) throws IOException {
            new TestParts(items, parts, new JvmSettings(items)).add();
        }

        @Override
        public WatchedRun watch(GoalSpec spec, GoalCache cache, boolean mayReuse, Consumer<Outcome> events) {
            GoalsRequest.Classes classes = cache.request.classes();
            ClassRuns runs = new ClassRuns(
                    spec.declared(),
                    new StoredBatches(spec, cache, events),
                    () -> new TestRun(spec.declared(), cache::agent),
                    Reads.before(spec.declared()),
                    events);
            if (cache.workload.isPresent()) {
                return new ShardRun(runs, cache.workload.orElseThrow());
            }
            SelectedRun run =
                    new SelectedRun(runs, classes != GoalsRequest.Classes.IGNORED && !cache.stores.isReadOnly());
            if (!mayReuse || !items.obstacles().isEmpty() || cache.request.mode() != GoalsRequest.Mode.ON) {
                return run;
            } else if (classes == GoalsRequest.Classes.SELECTED) {
                run.choose();
            } else if (classes == GoalsRequest.Classes.STORED
                    && Coverage.of(items).isPresent()) {
                // Only a batch can carry coverage over to a class that has changed where no test ran.
                run.chooseAllOrNone();
            }
            return run;
        }

        @Override
        public void clean(Set<String> names, ReportCopies copies, Map<String, String> secrets) throws IOException {
            copies.clean(names, new SecretSearch(secrets, SecretSearch.Forms.ALL));
        }

        @Override
        public SecretSearch.Forms secretForms() {
            return SecretSearch.Forms.TOKENS;
        }

        @Override
        public Optional<String> group() {
            return Optional.of("tests");
        }

        @Override
        public boolean isSlow() {
            return true;
        }

        @Override
        public boolean isDivided() {
            return true;
        }

        @Override
        public void afterHit() {
            items.goal().afterTests();
            try {
                for (Coverage coverage : Coverage.of(items).stream().toList()) {
                    coverage.replay();
                }
            } catch (IOException e) {
                throw CacheException.local("write the data of JaCoCo", e);
            }
        }

        @Override
        public boolean expires() {
            return true;
        }
    }
}
