package dev.gcscache.goals.observe;

import dev.gcscache.goals.inputs.Jdk;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.machine.IoSupplier;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives the agent to each JVM that a goal starts, and notes every other program. */
final class Launches implements UnaryOperator<String[]> {
    private static final String WORD = "(?:'[^']*+'|\"[^\"$`\\\\]*+\"|[^\\s'\";&|<>()$`\\\\])++";

    /** Plexus has a shell change the directory and start one program. */
    private static final Pattern SCRIPT =
            Pattern.compile("(?:cd " + WORD + " && )?(" + WORD + ")(?: ++" + WORD + ")*+ *");

    private static final Pattern JVM = Pattern.compile("(java|javac|javadoc)(\\.exe)?");

    final Set<String> programs = ConcurrentHashMap.newKeySet();
    final AtomicInteger jvms = new AtomicInteger();
    private final RuleItems items;
    private final IoSupplier<String> option;

    Launches(RuleItems items, IoSupplier<String> option) {
        this.items = items;
        this.option = option;
    }

    @Override
    public String[] apply(String[] command) {
        List<String> words = new ArrayList<>(List.of(command));
        Matcher script = SCRIPT.matcher(command[command.length - 1]);
        boolean inShell =
                command.length == 3 && command[0].endsWith("sh") && command[1].equals("-c") && script.matches();
        String program = inShell ? script.group(1).replaceAll("['\"]", "") : command[0];
        String added = optionFor(program);
        if (added == null) {
            programs.add(program);
        } else if (inShell) {
            words.set(
                    2,
                    new StringBuilder(command[2])
                            .insert(script.end(1), " '" + added.replace("'", "'\\''") + "'")
                            .toString());
        } else {
            words.add(1, added);
        }
        return words.toArray(String[]::new);
    }

    /** Null for a program that the rule vouches for, or that may not load an agent. */
    private @Nullable String optionFor(String program) {
        String name = program.replaceFirst(".*[/\\\\]", "");
        try {
            if (!JVM.matcher(name).matches()
                    || items.rule().names(Role.PROGRAMS, name)
                    || !Jdk.around(Jdk.find(program, items.build())).loadsAgents()) {
                return null;
            }
            String agent = option.get();
            jvms.incrementAndGet();
            return name.matches("java(\\.exe)?") ? agent : "-J" + agent;
        } catch (IOException unknown) {
            return null;
        }
    }
}
