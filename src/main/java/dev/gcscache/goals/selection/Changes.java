package dev.gcscache.goals.selection;

import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.InputChange;
import dev.gcscache.report.OutcomeLog;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What differs between a batch's inputs and the present ones. */
final class Changes {

    private final Batch batch;
    private final Map<String, String> now;
    private final Map<String, BitSet> lostProbes;
    private final BitSet changed = new BitSet();
    private final Set<String> edited = new HashSet<>();
    private final Optional<String> ofAll;

    Changes(Batch batch, Map<String, String> now, Map<String, BitSet> lostProbes) {
        this.batch = batch;
        this.now = now;
        this.lostProbes = lostProbes;
        Set<String> added = new HashSet<>(now.keySet());
        for (int at = 0; at < batch.hashes().size(); at++) {
            String input = batch.inputs().texts.get(at);
            added.remove(input);
            changed.set(at, !batch.hashes().get(at).equals(now.get(input)));
        }
        batch.inputs().textsOf(changed).map(Input::read).forEach(input -> {
            if (input instanceof Input.Code code) {
                edited.add(code.place().replaceAll(".*!|[$.][^/]*$", "").replace('/', '.'));
            }
        });
        this.ofAll = added.stream()
                .min(Comparator.naturalOrder())
                .map(input -> words(input, InputChange.Kind.NEW))
                .or(() -> among(batch.common()));
    }

    Optional<String> of(Group group) {
        return ofAll.or(() -> among(group.reads()))
                .or(() -> lostProbes.entrySet().stream()
                        .filter(lost -> lost.getValue().intersects(group.covered()))
                        .map(lost ->
                                "JaCoCo's probes have moved in " + lost.getKey().replaceFirst(".*[/!]", ""))
                        .findFirst());
    }

    /** Whether the code of a top-level class, or of one inside it, has changed. */
    boolean isEdited(String name) {
        return edited.contains(name);
    }

    private Optional<String> among(BitSet reads) {
        BitSet both = (BitSet) changed.clone();
        both.and(reads);
        return batch.inputs()
                .textsOf(both)
                .max(Comparator.comparing(input -> input.contains("~")))
                .map(input -> words(input, now.containsKey(input) ? InputChange.Kind.CHANGED : InputChange.Kind.GONE));
    }

    private static String words(String input, InputChange.Kind kind) {
        return OutcomeLog.changes(List.of(new InputChange(Input.read(input).shown(), kind)));
    }
}
