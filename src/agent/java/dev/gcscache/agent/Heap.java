package dev.gcscache.agent;

import java.lang.instrument.Instrumentation;
import java.lang.ref.Reference;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Hashes an object with all that it leads to. It reads fields alone, so no code of the tests runs. */
final class Heap {

    /** The hash of null, zero and false, which a field has before anything is written. */
    static final long NOTHING = 0;

    static final long TOO_LARGE = -1;

    private static final int LIMIT = 50_000;

    /** These count by their identity. They do not change, or lead to the whole JVM. */
    private static final String[] LEAVES =
            ("java.lang.Class java.lang.Module java.lang.Package java.lang.ThreadGroup java.lang.reflect. java.lang.invoke. java.time."
                            + " java.math. java.net.UR java.io.File java.io.PrintStream java.util.Locale java.util.regex.Pattern java.util.logging."
                            + " java.text.DateFormatSymbols sun. jdk. org.slf4j. ch.qos.logback. org.apache.logging. org.apache.log4j."
                            + " org.apache.commons.logging. org.jboss.log org.codehaus.groovy. groovy.lang.Meta kotlin.reflect.jvm.")
                    .split(" ", -1);

    /** The JDK fills these when it is asked for a hash or a view. */
    private static final List<String> CACHES =
            Arrays.asList("hash keySet values entrySet modCount navigableKeySet descendingMap".split(" ", -1));

    /** While it is set, a look at a class's members is the agent's own. */
    static final ThreadLocal<Boolean> LOOKING = new ThreadLocal<>();

    long visited;

    private final Instrumentation jvm;
    private final Set<String> open = Collections.newSetFromMap(new ConcurrentHashMap<String, Boolean>());
    private @Nullable Object unsafe;

    /** Null for a leaf. A {@code ClassValue} keeps no class loader alive. */
    private final ClassValue<Field @Nullable []> ofObjects = new ClassValue<Field @Nullable []>() {
        @Override
        protected Field @Nullable [] computeValue(Class<?> type) {
            return isLeaf(type) ? null : fieldsOf(type, false);
        }
    };

    private final ClassValue<Field[]> ofClasses = new ClassValue<Field[]>() {
        @Override
        protected Field[] computeValue(Class<?> type) {
            return fieldsOf(type, true);
        }
    };

    Heap(Instrumentation jvm) {
        this.jvm = jvm;
    }

    Field[] staticsOf(Class<?> type) {
        return ofClasses.get(type);
    }

    /** Reading a field must not set off the initialiser of a class or of a supertype. */
    boolean isInitialised(Class<?> type) throws ReflectiveOperationException {
        if (unsafe == null) {
            boolean isJava8 = "1.8".equals(System.getProperty("java.specification.version"));
            Class<?> holder = Class.forName(isJava8 ? "sun.misc.Unsafe" : "jdk.internal.misc.Unsafe");
            unsafe = opened(holder.getDeclaredField("theUnsafe")).get(null);
        }
        return !(Boolean)
                unsafe.getClass().getMethod("shouldBeInitialized", Class.class).invoke(unsafe, type);
    }

    long hash(@Nullable Object root) throws ReflectiveOperationException {
        Walk walk = new Walk();
        walk.meet(root);
        for (int next = 0; next < walk.found.size(); next++) {
            // A ClassValue keeps its values in the classes.
            if (walk.found.size() > LIMIT || walk.found.get(next) instanceof ClassValue) {
                return TOO_LARGE;
            }
            walk.open(walk.found.get(next));
        }
        return walk.hash;
    }

    private final class Walk {

        final List<Object> found = new ArrayList<>();
        long hash = NOTHING;
        private final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>(2);

        private void mix(long value) {
            hash = (Long.rotateLeft(hash, 23) ^ value) * 0x9E3779B97F4A7C15L;
        }

        void meet(@Nullable Object value) {
            visited++;
            if (value == null || Boolean.FALSE.equals(value)) {
                mix(NOTHING);
            } else if (value instanceof String || value instanceof Boolean) {
                mix(value.hashCode() + 1L);
            } else if (value instanceof Character
                    || (value instanceof Number && value.getClass().getName().startsWith("java.lang."))) {
                mix(value instanceof Long ? (Long) value : value.hashCode());
            } else if (ofObjects.get(value.getClass()) == null) {
                mix(System.identityHashCode(value));
            } else {
                if (numbers.putIfAbsent(value, found.size()) == null) {
                    found.add(value);
                }
                mix(value.getClass().hashCode() + ((long) numbers.getOrDefault(value, 0) << Integer.SIZE));
            }
        }

        void open(Object value) throws ReflectiveOperationException {
            if (value instanceof Object[]) {
                for (Object item : (Object[]) value) {
                    meet(item);
                }
            } else if (value.getClass().isArray()) {
                mix(Arrays.deepHashCode(new Object[] {value}));
                visited += Array.getLength(value) >> 6;
            } else if (value instanceof Reference) {
                meet(((Reference<?>) value).get());
            } else if (value instanceof ThreadLocal) {
                meetOwn(value);
            }
            for (Field field : Objects.requireNonNull(ofObjects.get(value.getClass()))) {
                meet(field.get(value));
            }
        }

        /** {@code get} would make a value where there is none. */
        private void meetOwn(Object local) throws ReflectiveOperationException {
            Object map = read(
                    Thread.class,
                    Thread.currentThread(),
                    local instanceof InheritableThreadLocal ? "inheritableThreadLocals" : "threadLocals");
            Object[] table = map == null ? null : (Object[]) read(map.getClass(), map, "table");
            for (Object entry : table == null ? new Object[0] : table) {
                if (entry != null && ((Reference<?>) entry).get() == local) {
                    meet(read(entry.getClass(), entry, "value"));
                }
            }
        }
    }

    private @Nullable Object read(Class<?> type, Object holder, String name) throws ReflectiveOperationException {
        return opened(type.getDeclaredField(name)).get(holder);
    }

    private static boolean isLeaf(Class<?> type) {
        for (String start : LEAVES) {
            if (type.getName().startsWith(start)) {
                return true;
            }
        }
        return ClassLoader.class.isAssignableFrom(type) || Thread.class.isAssignableFrom(type);
    }

    private Field[] fieldsOf(Class<?> type, boolean statics) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> part = type;
                part != null && part != Enum.class && part != Reference.class && part != ThreadLocal.class;
                part = statics ? null : part.getSuperclass()) {
            for (Field field : declaredIn(part)) {
                boolean isConstant = statics
                        && Modifier.isFinal(field.getModifiers())
                        && (field.getType().isPrimitive() || field.getType() == String.class);
                if (Modifier.isStatic(field.getModifiers()) == statics
                        && !isConstant
                        && (!statics || Statics.mayCount(field.getName()))
                        && !(part.getName().startsWith("java.") && CACHES.contains(field.getName()))) {
                    fields.add(opened(field));
                }
            }
        }
        return fields.toArray(new Field[0]);
    }

    /** That loads the types of the fields, which the agent has to see as it sees any other loading. */
    private static Field[] declaredIn(Class<?> type) {
        LOOKING.set(true);
        Probe.BUSY.set(false);
        try {
            return type.getDeclaredFields();
        } finally {
            Probe.BUSY.set(true);
            LOOKING.set(false);
        }
    }

    /** From Java 9 on, a package is first opened to the agent alone. */
    private Field opened(Field field) {
        try {
            Method moduleOf = Class.class.getMethod("getModule");
            Class<?> module = moduleOf.getReturnType();
            Object theirs = moduleOf.invoke(field.getDeclaringClass());
            Object ours = moduleOf.invoke(Heap.class);
            String name = field.getDeclaringClass().getName();
            String inside = name.substring(0, Math.max(0, name.lastIndexOf('.')));
            if (!(Boolean) module.getMethod("isOpen", String.class).invoke(theirs, inside) && open.add(inside)) {
                Set<?> none = Collections.emptySet();
                Map<?, ?> opens = Collections.singletonMap(inside, Collections.singleton(ours));
                Instrumentation.class
                        .getMethod("redefineModule", module, Set.class, Map.class, Map.class, Set.class, Map.class)
                        .invoke(jvm, theirs, none, Collections.emptyMap(), opens, none, Collections.emptyMap());
            }
        } catch (ReflectiveOperationException java8) {
            // All is open there.
        }
        field.setAccessible(true);
        return field;
    }
}
