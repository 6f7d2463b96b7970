package dev.gcscache.goals;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.session.Build;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Secrets;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The secrets that a build has been given. Each value comes with what a message calls it. */
final class KnownSecrets {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{env\\.([^}]+)}");
    private static final Pattern ENCRYPTED = Pattern.compile("[^$\"]*\\{[^\"]+}[^\"]*");

    private final Build build;
    private final Map<String, String> ofBuild = new HashMap<>();

    KnownSecrets(Build build) {
        this.build = build;
        build.environment().variables().forEach((name, value) -> add(ofBuild, name, value, "the variable " + name));
        build.settingsFiles().forEach(this::addSettings);
    }

    private static void add(Map<String, String> all, String name, String value, String label) {
        Secrets.valuesOf(name, value).forEach(secret -> all.put(secret, "the value of " + label));
    }

    private void addSettings(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            DocumentBuilder parser = factory.newDocumentBuilder();
            parser.setErrorHandler(new DefaultHandler());
            NodeList elements = parser.parse(in).getElementsByTagName("*");
            for (int index = 0; index < elements.getLength(); index++) {
                Element element = (Element) elements.item(index);
                if (element.getElementsByTagName("*").getLength() == 0) {
                    String name = nameOf(element);
                    add(ofBuild, name, valueOf(element), name + " in " + file.getFileName());
                }
            }
        } catch (IOException | SAXException | ParserConfigurationException e) {
            build.reporter().debug("No passwords in " + file + ": " + CacheException.reason(e));
        }
    }

    /** An HTTP header has its name beside its value. */
    private static String nameOf(Element element) {
        return element.getTagName().equals("value") ? beside(element, "name") : element.getTagName();
    }

    private String valueOf(Element element) {
        String text = element.getTextContent().strip();
        if (element.getTagName().equals("password") && ENCRYPTED.matcher(text).matches()) {
            try {
                return build.servers().apply(beside(element, "id"));
            } catch (CacheException undecryptable) {
                return text;
            }
        }
        return VARIABLE.matcher(text)
                .replaceAll(found ->
                        Matcher.quoteReplacement(build.environment().variables().getOrDefault(found.group(1), "")));
    }

    private static String beside(Element element, String tag) {
        Node found = element.getParentNode() instanceof Element parent
                ? parent.getElementsByTagName(tag).item(0)
                : null;
        return found == null ? "" : found.getTextContent().strip();
    }

    /** With those of the command line and of the goal's parameters. */
    Map<String, String> of(GoalSpec goal) {
        GoalHost host = goal.items().goal();
        Map<String, String> all = new HashMap<>(ofBuild);
        host.parameters()
                .forEach((name, parameter) -> parameter
                        .values()
                        .forEach(value ->
                                add(all, (name + value.way()).replace('/', '.'), value.text(), name + value.way())));
        host.userProperties().forEach((name, value) -> add(all, name, value, "the property " + name));
        return withoutNames(all, goal);
    }

    /** The same with every value of the command line but paths, which a hit relocates. */
    Map<String, String> forWarningsOf(GoalSpec goal) {
        Map<String, String> all = of(goal);
        goal.items().goal().userProperties().forEach((name, value) -> {
            if (!value.matches("(?s)([/\\\\]|\\w:\\\\).*")) {
                add(all, "password", value, name);
            }
        });
        return withoutNames(all, goal);
    }

    /** The password of a throwaway database is often the name of the project or of a library, which the key shows anyway. */
    private static Map<String, String> withoutNames(Map<String, String> all, GoalSpec goal) {
        String names = goal.execution() + goal.paths() + goal.key().shortParts().keySet();
        all.keySet().removeIf(value -> value.chars().noneMatch(Character::isDigit) && names.contains(value));
        return all;
    }
}
