package dev.gcscache.mutation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One change to a file that a build has made. Changing a class, and not its source, saves each step the compiler. */
record Mutant(Kind kind, Path file, String words, UnaryOperator<byte[]> change) {

    enum Kind {
        BODY,
        CONSTANT,
        RESOURCE
    }

    /** Of each ten changes. */
    private static final List<Kind> TURNS = List.of(
            Kind.BODY,
            Kind.CONSTANT,
            Kind.RESOURCE,
            Kind.BODY,
            Kind.BODY,
            Kind.CONSTANT,
            Kind.BODY,
            Kind.BODY,
            Kind.CONSTANT,
            Kind.BODY);

    /** Each method and each resource is as likely as any other, however long. A kind that runs out gives its turns to the others. */
    static List<Mutant> draw(List<Path> buildDirectories, long seed, int count) throws IOException {
        Random random = new Random(seed);
        List<Mutant> all = new ArrayList<>();
        for (Path target : buildDirectories) {
            for (Path file : files(target)) {
                if (!file.toString().endsWith(".class")) {
                    addLetter(file, random, all);
                } else if (file.startsWith(target.resolve("classes"))) {
                    CodeMutants.of(file).forEach(places -> all.add(places.get(random.nextInt(places.size()))));
                }
            }
        }
        Collections.shuffle(all, random);
        List<Mutant> drawn = new ArrayList<>();
        for (int turn = 0; drawn.size() < count && !all.isEmpty(); turn++) {
            Kind kind = TURNS.get(turn % TURNS.size());
            all.stream().filter(one -> one.kind == kind).findFirst().ifPresent(one -> {
                all.remove(one);
                drawn.add(one);
            });
        }
        return drawn;
    }

    private static List<Path> files(Path target) throws IOException {
        try (Stream<Path> files = Files.walk(target)) {
            return files.filter(file -> file.startsWith(target.resolve("classes"))
                            || file.startsWith(target.resolve("test-classes")))
                    .filter(Files::isRegularFile)
                    .sorted()
                    .toList();
        }
    }

    /** Changes the case of a word's last letter, outside the comments of a properties file. */
    private static void addLetter(Path file, Random random, List<Mutant> all) throws IOException {
        List<MatchResult> letters = Pattern.compile("(?m)^#.*|([a-zA-Z])\\b")
                .matcher(Files.readString(file, ISO_8859_1))
                .results()
                .filter(match -> match.group(1) != null)
                .toList();
        if (!letters.isEmpty()) {
            int at = letters.get(random.nextInt(letters.size())).start();
            all.add(new Mutant(Kind.RESOURCE, file, file.getFileName() + ", byte " + at, bytes -> {
                byte[] changed = bytes.clone();
                changed[at] ^= 'a' - 'A';
                return changed;
            }));
        }
    }
}
