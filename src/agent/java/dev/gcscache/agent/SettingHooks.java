package dev.gcscache.agent;

import static dev.gcscache.agent.Hook.NOTHING;
import static dev.gcscache.agent.Hook.OBJECT;
import static dev.gcscache.agent.Hook.RESULT;
import static dev.gcscache.agent.Hook.TEXT;
import static dev.gcscache.agent.Hook.THIS;
import static dev.gcscache.agent.Hook.add;

/** The JDK's methods that reach variables, properties and the time zone. */
final class SettingHooks {

    private SettingHooks() {}

    static void addAll() {
        String variables = "java/lang/ProcessEnvironment java/lang/ProcessEnvironment$StringEnvironment";
        add(variables, "getenv", TEXT, Probe.Act.VARIABLE, 0, NOTHING);
        add(variables, "get containsKey", OBJECT, Probe.Act.VARIABLE, 0, NOTHING);
        add(
                variables,
                "entrySet keySet values containsValue environment",
                "(",
                Probe.Act.ALL_VARIABLES,
                NOTHING,
                NOTHING);
        // The map that users get makes each view once, so a later use does not come by the methods above.
        for (String view :
                "StringKeySet StringEntrySet StringValues CheckedKeySet CheckedEntrySet CheckedValues".split(" ", -1)) {
            add(
                    "java/lang/ProcessEnvironment$" + view,
                    "iterator contains equals hashCode",
                    "(",
                    Probe.Act.ALL_VARIABLES,
                    NOTHING,
                    NOTHING);
        }
        String properties = "java/util/Properties java/util/Hashtable";
        add(properties, "getProperty", TEXT, Probe.Act.PROPERTY, THIS, 0);
        add(
                properties,
                "get getOrDefault containsKey remove putIfAbsent computeIfAbsent computeIfPresent compute merge replace",
                OBJECT,
                Probe.Act.PROPERTY,
                THIS,
                0);
        add(properties, "put", OBJECT, Probe.Act.SET_PROPERTY, THIS, 0);
        add(
                properties,
                "keys keySet entrySet values elements forEach clone toString contains containsValue"
                        + " size equals hashCode replaceAll writeObject writeHashtable",
                "(",
                Probe.Act.ALL_PROPERTIES,
                THIS,
                NOTHING);
        add("java/lang/System", "setProperties", "(", Probe.Act.REPLACE_PROPERTIES, 0, NOTHING);
        add("java/util/TimeZone", "getDefaultRef", "()", Probe.Act.USE_ZONE, RESULT, NOTHING);
    }
}
