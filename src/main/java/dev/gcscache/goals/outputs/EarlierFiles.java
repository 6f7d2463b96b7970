package dev.gcscache.goals.outputs;

import static java.util.Objects.requireNonNull;

import dev.gcscache.files.Stat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Keeps a goal's earlier files out of its sight while it runs. Where they accumulate, those that it does not write again come back. */
final class EarlierFiles {
    private final OutputAreas areas;
    private final Path folder;
    private final List<String> names = new ArrayList<>();

    private EarlierFiles(OutputAreas areas, Path folder) {
        this.areas = areas;
        this.folder = folder;
    }

    /** {@code folder} takes those that will come back. */
    static EarlierFiles remove(OutputSurvey survey, Path folder) throws IOException {
        EarlierFiles earlier = new EarlierFiles(survey.areas(), folder);
        for (String name : survey.accumulated()) {
            Files.move(survey.areas().path(name), folder.resolve(String.valueOf(earlier.names.size())));
            earlier.names.add(name);
        }
        survey.delete(survey.own().stream().filter(survey::isCleared).toList());
        return earlier;
    }

    /** Returns the stamps of those that have come back. */
    SortedMap<String, Long> putBack() {
        SortedMap<String, Long> stamps = new TreeMap<>();
        for (int number = 0; number < names.size(); number++) {
            Path place = areas.path(names.get(number));
            try {
                Files.createDirectories(requireNonNull(place.getParent()));
                stamps.put(
                        names.get(number),
                        Stat.of(Files.move(folder.resolve(String.valueOf(number)), place))
                                .stamp());
            } catch (IOException taken) {
                // The run has put something else there.
            }
        }
        return stamps;
    }
}
