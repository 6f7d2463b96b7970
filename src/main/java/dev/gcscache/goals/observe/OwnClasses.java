package dev.gcscache.goals.observe;

import dev.gcscache.inputs.ClassCode;
import dev.gcscache.inputs.ClassFiles;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.MethodCode;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** The classes in the build's own entries of the tests' class path, as inputs. */
public final class OwnClasses {

    private static final String CLASS = ".class";

    /** By the name of one of the JDK's classes, the names of the methods that it has or inherits. */
    private static final Map<String, Optional<Set<String>>> OF_JDK = new ConcurrentHashMap<>();

    private final Map<String, Path> entries;
    private final ClassFiles files;
    private final boolean sharesJdk;
    private final Map<String, Optional<ClassCode>> byPlace = new HashMap<>();

    /** {@code sharesJdk} tells whether the tests run on the JDK of Maven. */
    OwnClasses(Map<String, Path> entries, ClassFiles files, boolean sharesJdk) {
        this.entries = entries;
        this.files = files;
        this.sharesJdk = sharesJdk;
    }

    public Optional<ClassCode> at(String place) throws IOException {
        Optional<ClassCode> code = byPlace.get(place);
        if (code == null) {
            Path entry = entryOf(place);
            code = entry == null ? Optional.empty() : files.code(entry, fileOf(place));
            byPlace.put(place, code);
        }
        return code;
    }

    public Optional<byte[]> bytesAt(String place) throws IOException {
        Path entry = entryOf(place);
        return entry == null ? Optional.empty() : files.bytes(entry, fileOf(place));
    }

    private @Nullable Path entryOf(String place) {
        return entries.get(place.substring(0, Math.max(0, place.indexOf('!'))));
    }

    private static String fileOf(String place) {
        return place.substring(place.indexOf('!') + 1);
    }

    /** Where a class loader finds a class that is named with slashes. Empty if it is not the build's own. */
    public Optional<String> placeOf(String type) throws IOException {
        for (String entry : type.startsWith("java/") ? Set.<String>of() : entries.keySet()) {
            if (at(entry + "!" + type + CLASS).isPresent()) {
                return Optional.of(entry + "!" + type + CLASS);
            }
        }
        return Optional.empty();
    }

    String valueOf(Input.Code input) throws IOException {
        ClassCode code = at(input.place()).orElse(null);
        if (code == null) {
            return bytesAt(input.place()).map(Hashes::sha256).orElse("absent");
        }
        StringJoiner value = new StringJoiner(" ");
        for (String part : input.parts()) {
            value.add(
                    switch (part) {
                        case Input.Code.SHAPE -> code.shape() + dispatch(code);
                        case Input.Code.MEMBERS -> code.members();
                        default -> code.method(part);
                    });
        }
        return value.toString();
    }

    /**
     * The methods that decide where a call goes: those whose name occurs more than once among the class and its supertypes. Where
     * one of those is a library's, any name may.
     */
    private String dispatch(ClassCode code) throws IOException {
        Set<ClassCode> own = new LinkedHashSet<>(List.of(code));
        Set<String> foreign = new HashSet<>();
        addSupertypes(code, own, foreign);
        Set<String> once = new HashSet<>();
        boolean hasLibrary = false;
        for (String type : foreign) {
            Optional<Set<String>> names = sharesJdk || type.equals("java/lang/Object")
                    ? OF_JDK.computeIfAbsent(type, OwnClasses::namesInJdk)
                    : Optional.empty();
            hasLibrary |= names.isEmpty();
            names.ifPresent(once::addAll);
        }
        Set<String> twice = new HashSet<>();
        for (ClassCode type : own) {
            inherited(type)
                    .map(method -> method.name)
                    .distinct()
                    .filter(name -> !once.add(name))
                    .forEach(twice::add);
        }
        boolean all = hasLibrary;
        return own.stream()
                .map(type -> inherited(type)
                        .filter(method -> all || twice.contains(method.name))
                        .map(method -> method.access + method.name + method.descriptor)
                        .sorted()
                        .toList())
                .toList()
                .toString();
    }

    private void addSupertypes(ClassCode code, Set<ClassCode> own, Set<String> foreign) throws IOException {
        for (String type : code.supertypes) {
            Optional<String> place = placeOf(type);
            if (place.isEmpty()) {
                foreign.add(type);
            } else if (own.add(at(place.get()).orElseThrow())) {
                addSupertypes(at(place.get()).orElseThrow(), own, foreign);
            }
        }
    }

    private static Stream<MethodCode> inherited(ClassCode type) {
        return type.methods.values().stream()
                .filter(method -> (method.access & Opcodes.ACC_PRIVATE) == 0 && !method.name.startsWith("<"));
    }

    private static Optional<Set<String>> namesInJdk(String name) {
        try {
            Class<?> type = Class.forName(name.replace('/', '.'), false, ClassLoader.getPlatformClassLoader());
            return Optional.of(Stream.concat(
                            Stream.of(type.getMethods()),
                            Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                                    .flatMap(part -> Stream.of(part.getDeclaredMethods())))
                    .map(java.lang.reflect.Method::getName)
                    .collect(Collectors.toSet()));
        } catch (ClassNotFoundException | LinkageError ofLibrary) {
            return Optional.empty();
        }
    }
}
