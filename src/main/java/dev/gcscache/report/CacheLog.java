package dev.gcscache.report;

import dev.gcscache.archive.Compression;
import dev.gcscache.files.Selection;
import dev.gcscache.files.restore.Drift;
import dev.gcscache.inputs.Objection;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.session.Build;
import dev.gcscache.text.Format;
import dev.gcscache.text.Text;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;

/** Words the events of a cache for the log. */
record CacheLog(CacheSubject cache, Build build) implements Consumer<CacheEvent> {
    private static final String GENERATED =
            " If they are generated, run load-fs before the work, or set leftovers to keep.";

    @Override
    public void accept(CacheEvent event) {
        if (event instanceof CacheEvent.Hit hit) {
            hit(hit);
        } else if (event instanceof CacheEvent.Miss miss) {
            miss(miss);
        } else if (event instanceof CacheEvent.Storing storing) {
            info("storing " + storing.totals() + " in the background");
        } else if (event instanceof CacheEvent.Stored stored) {
            stored(stored);
        } else if (event instanceof CacheEvent.Trouble trouble) {
            warn(trouble.message() + words(trouble.consequence()));
        } else if (event instanceof CacheEvent.NotReplayable refused) {
            Objection objection = refused.objection();
            warn("not stored, because " + objection.step() + " " + objection.cause() + ". " + objection.remedy());
        } else if (event instanceof CacheEvent.InputsChanged changed) {
            inputsChanged(changed);
        } else if (event instanceof CacheEvent.Untouched leftovers) {
            leftovers(leftovers);
        } else if (event instanceof CacheEvent.Interference interference) {
            interference(interference);
        } else if (event instanceof CacheEvent.Notice notice) {
            notice(notice.kind(), notice.subject());
        }
    }

    private void hit(CacheEvent.Hit event) {
        Lookup.Hit hit = event.found();

        String time = Format.time(event.elapsed());
        String checked = "up to date, " + hit.totals() + ", checked in " + time;
        String what = switch (hit.how()) {
            case FOUND -> "found " + (hit.totals() == null ? "" : hit.totals() + ", ") + "in " + time + " at ";
            case RESTORED -> "restored " + hit.totals() + " in " + time + " from ";
            case UP_TO_DATE -> checked + " against ";
            case MADE_HERE -> checked + " against the last build here, not stored at ";
            case ALREADY_THERE -> checked + " from ";
        };
        Drift drift = hit.drift();
        info("hit, " + what + cache.url(hit.branch())
                + (drift == null ? "" : ", because " + shown(drift.file()) + " was " + Text.lower(drift.how()))
                + gain(event.work(), event.saved()));
    }

    static String gain(Duration work, Duration saved) {
        return work.isZero()
                ? ""
                : saved.isNegative() ? "; the work takes only " + Format.time(work) : "; saved " + Format.time(saved);
    }

    private void miss(CacheEvent.Miss event) {
        Lookup.Miss miss = event.found();
        Lookup.Hit warm = miss.warmStart();
        if (warm != null) {

            info("warm start with " + warm.totals() + " in " + Format.time(event.elapsed()) + " from "
                    + cache.url(warm.branch()));
        }
        // A failure and trouble each have a message of their own.
        if (event.severity() != CacheEvent.Severity.FATAL && !miss.isAfterTrouble()) {
            build.reporter()
                    .log(
                            event.severity() == CacheEvent.Severity.UNWANTED
                                    || miss.reasons().values().stream().anyMatch(MissReason::isSuspect),
                            cache.label() + ": " + MissWording.of(miss, cache));
        }
    }

    private void stored(CacheEvent.Stored stored) {
        String time = Format.time(stored.elapsed());
        String packed = stored.compression() == Compression.NONE
                ? ""
                : " (" + Format.bytes(stored.size()) + " as " + Text.lower(stored.compression()) + ")";
        info(switch (stored.status()) {
                    case STORED -> "stored " + stored.totals() + packed + " in " + time + " to ";
                    case UNCHANGED -> "already stored, " + stored.totals() + ", checked in " + time + " against ";
                    case OVERTAKEN ->
                        "another build stored it at the same time; after " + time
                                + ", its entry takes the place of ours at ";
                }
                + cache.ownUrl());
        if (stored.totals().isEmpty()) {
            warn("the version holds no file, " + whyEmpty());
        }
    }

    private String whyEmpty() {
        Selection selection = cache.selection();
        if (!selection.includes().written().isEmpty()) {
            return "because includes " + selection.includes().written()
                    + " matches none. A pattern is relative to each directory, and only ** crosses a slash, as in **/*.java.";
        }
        return selection.hasPatterns()
                ? "because excludes " + selection.excludes().written()
                        + " leaves none, or the directories are empty. Check both."
                : "because the directories are empty or match nothing. Check that the work writes there.";
    }

    private static String words(CacheEvent.Consequence consequence) {
        return switch (consequence) {
            case COMMAND_RUNS -> " Running the command without the cache.";
            case EXECUTIONS_RUN -> " Running the executions without the cache.";
            case MISS -> " This counts as a miss.";
            case LEFTOVERS_STAY -> " They stay.";
            case NOT_STORED -> " Nothing was stored.";
        };
    }

    private void inputsChanged(CacheEvent.InputsChanged event) {
        warn("not stored, because an input changed while the work ran" + MissWording.inBrackets(event.changes())
                + ". If the work writes it in every run, leave it out with checksumExcludes.");
    }

    private void leftovers(CacheEvent.Untouched untouched) {
        warn("not stored, because the work did not touch " + Format.count(untouched.count(), "file")
                + " that an earlier build may have left ("
                + Format.some(untouched.first().stream().map(this::shown).toList(), untouched.count())
                + "). "
                + (untouched.deletable()
                        ? "Set leftovers to delete if the work makes all of them anew, or"
                        : "Delete them, and list what the work makes in directories so that leftovers=delete can; or set leftovers")
                + " to keep if they belong. Leave hand-written files out with excludes.");
    }

    private void interference(CacheEvent.Interference event) {
        String cause = ", because another plugin changed " + event.what();
        if (event.afterHit() && event.stepRepeats()) {
            info(event.step() + " runs this time" + cause + " since the hit.");
        } else {
            warn((event.afterHit() ? "the rest runs after all" : "not stored") + cause
                    + " between the cached executions. Add its execution to cacheableExecutions, or give the later"
                    + " ones a cache of their own.");
        }
    }

    private void notice(CacheEvent.Notice.Kind kind, String subject) {
        switch (kind) {
            case DEFAULT_STORE -> {
                String line = "bucketUrl is not set, so the cache is the local folder "
                        + cache.location().url("");
                if (build.state().isFirst(line)) {
                    build.reporter().info(line);
                }
            }
            case HAD_HIT -> info("not stored, because this build had a hit.");
            case READ_ONLY -> info("not stored, because readOnly is set.");
            case OFFLINE -> info("not stored, because Maven is offline.");
            case NOTHING_CHANGED -> info("not stored, because the executions changed no file in directories.");
            case SKIPPED -> info("not used, because " + subject + " is skipped.");
            case DELETED_BY_WORK ->
                warn("not stored, because the work deleted " + Text.quote(subject)
                        + ", which it is not known to have made, and a hit would leave it. If that happens in every"
                        + " build, give the work a directory of its own.");
            case SOURCES_LEFT_OUT ->
                info("leaving out the sources that no build is known to have made, such as " + Text.quote(subject) + "."
                        + GENERATED);
            case ONLY_SOURCES ->
                warn("not stored, because directories holds only sources that no build is known to have made, such as "
                        + Text.quote(subject) + "." + GENERATED);
            case BROKEN_DOWNLOAD ->
                warn("leaving out " + Text.printable(subject)
                        + ", which is damaged. Delete it, so that Maven fetches it again.");
            case SHARED_ENTRY ->
                warn("not stored, because the module in " + subject + " writes " + cache.ownUrl()
                        + " too, from other directories, so each could get the other's files. Give each module its own"
                        + " cacheName or app.");
            case OUTSIDE_MODULE ->
                build.reporter()
                        .warn("Not restoring " + Text.quote(subject)
                                + ": its path lies outside the module. Name it in directories to restore it.");
        }
    }

    private String shown(Path file) {
        return LocalPaths.relative(Places.real(build.baseDir()), file);
    }

    private void info(String text) {
        build.reporter().info(cache.label() + ": " + text);
    }

    private void warn(String text) {
        build.reporter().warn(cache.label() + ": " + text);
    }
}
