package dev.gcscache.agent;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Follows what a class does with the times that it reads from the clock. They cannot tell it the date while it only keeps them
 * in local variables and private fields, shifts them, compares them with each other, and logs them. Any other use, and any
 * instruction that is not known here, is taken for one that can.
 */
final class TimeUses extends ClassVisitor {
    private static final List<String> COMPARE = words("isBefore isAfter before after compareTo between until");
    private static final List<String> CONVERT = words("toEpochMilli getEpochSecond getTime toInstant toString format"
            + " plus plusNanos plusMillis plusSeconds plusMinutes plusHours"
            + " minus minusNanos minusMillis minusSeconds minusMinutes minusHours");
    private static final List<String> SPELL = words("java/lang/StringBuilder.append java/lang/StringBuilder.toString"
            + " java/lang/String.valueOf java/lang/Long.valueOf java/text/DateFormat.format"
            + " java/text/SimpleDateFormat.format java/lang/invoke/StringConcatFactory.makeConcatWithConstants");

    private enum Value {
        /** Read from the clock, or made from such a value. */
        TIME,

        /** Zero or null, with which a variable waits for a time. */
        BLANK,

        /** A {@code Date} before its constructor has run. */
        NEW_DATE,

        /** Of a type that holds no time. */
        FOREIGN,

        /** It may be a fixed date. */
        OTHER
    }

    private final String type;
    private final Set<String> privateFields = new HashSet<>();
    private final Map<String, Value> fields = new HashMap<>();
    private boolean tells;

    private TimeUses(String type) {
        super(Opcodes.ASM9);
        this.type = type;
    }

    static boolean mayTellTheDate(ClassReader reader) {
        TimeUses uses = new TimeUses(reader.getClassName());
        int known;
        // A method may read a field that a later one fills with a time.
        do {
            known = uses.fields.size();
            uses.tells = false;
            reader.accept(uses, ClassReader.SKIP_DEBUG);
            uses.fields.values().retainAll(Arrays.asList(Value.TIME));
        } while (uses.fields.size() > known);
        return uses.tells;
    }

    private static List<String> words(String text) {
        return Arrays.asList(text.split(" ", -1));
    }

    private static boolean isOfTimes(String type) {
        return type.startsWith("java/time/") || type.equals("java/util/Date");
    }

    private static Value ofClass(String type) {
        return isOfTimes(type) || type.startsWith("java/lang/String") || type.equals("java/sql/Timestamp")
                ? Value.OTHER
                : Value.FOREIGN;
    }

    private static Value ofType(Type type) {
        return type.getSort() == Type.OBJECT ? ofClass(type.getInternalName()) : Value.OTHER;
    }

    /** A place that gets both times and other values hides which of them is compared. */
    private void store(Map<String, Value> places, String place, Value value) {
        Value earlier = places.get(place);
        if (value == Value.BLANK && earlier != null) {
            return;
        }
        tells |= earlier != null && earlier != Value.BLANK && (earlier == Value.TIME) != (value == Value.TIME);
        places.put(place, earlier == Value.TIME ? earlier : value);
    }

    @Override
    public @Nullable FieldVisitor visitField(
            int access, String name, String descriptor, String signature, Object value) {
        if ((access & Opcodes.ACC_PRIVATE) != 0) {
            privateFields.add(type + "." + name);
        }
        return null;
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
        Code code = new Code();
        int slot = (access & Opcodes.ACC_STATIC) == 0 ? 1 : 0;
        for (Type parameter : Type.getArgumentTypes(descriptor)) {
            code.locals.put(parameter.getOpcode(Opcodes.ILOAD) + " " + slot, Value.OTHER);
            slot += parameter.getSize();
        }
        return code;
    }

    private final class Code extends MethodVisitor {
        /** The top of the stack, as far as it is known. */
        private final Deque<Value> stack = new ArrayDeque<>();

        /** By the instruction that loads them. */
        private final Map<String, Value> locals = new HashMap<>();

        Code() {
            super(Opcodes.ASM9);
        }

        private Value pop() {
            return stack.isEmpty() ? Value.OTHER : stack.pop();
        }

        /** Takes values off the stack, and returns how many of them are times. */
        private int popTimes(int values) {
            int times = 0;
            for (int i = 0; i < values; i++) {
                times += pop() == Value.TIME ? 1 : 0;
            }
            return times;
        }

        private void loseTrack() {
            tells |= popTimes(stack.size()) > 0;
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode >= Opcodes.ACONST_NULL && opcode <= Opcodes.DCONST_1) {
                stack.push(opcode == Opcodes.ACONST_NULL || opcode == Opcodes.LCONST_0 ? Value.BLANK : Value.OTHER);
            } else if (opcode == Opcodes.DUP) {
                stack.push(stack.isEmpty() ? Value.OTHER : stack.getFirst());
            } else if ((opcode >= Opcodes.IADD && opcode <= Opcodes.DDIV) || opcode == Opcodes.LCMP) {
                calculate(opcode, pop() == Value.TIME, pop() == Value.TIME);
            } else if (opcode == Opcodes.BASTORE) {
                // JaCoCo puts this between any two instructions.
                tells |= popTimes(3) > 0;
            } else if (opcode != Opcodes.I2L) {
                loseTrack();
            }
        }

        private void calculate(int opcode, boolean right, boolean left) {
            if (left && right) {
                tells |= opcode != Opcodes.LSUB && opcode != Opcodes.LCMP;
            } else {
                tells |= opcode == Opcodes.LCMP ? left || right : right && opcode != Opcodes.LADD;
            }
            stack.push(left != right ? Value.TIME : Value.OTHER);
        }

        @Override
        public void visitVarInsn(int opcode, int slot) {
            if (opcode <= Opcodes.ALOAD) {
                String place = opcode + " " + slot;
                // A loop may come back here after it has stored a time.
                locals.replace(place, Value.BLANK, Value.OTHER);
                stack.push(locals.getOrDefault(place, Value.OTHER));
                return;
            }
            String place = (opcode - Opcodes.ISTORE + Opcodes.ILOAD) + " " + slot;
            Value value = pop();
            if (value == Value.FOREIGN) {
                // Another variable has taken the slot.
                locals.remove(place);
            } else {
                store(locals, place, value);
            }
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            String field = owner + "." + name;
            boolean stores = opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC;
            if (stores && privateFields.contains(field)) {
                store(fields, field, pop());
            } else if (stores) {
                tells |= pop() == Value.TIME;
            }
            tells |= popTimes(opcode == Opcodes.GETFIELD || opcode == Opcodes.PUTFIELD ? 1 : 0) > 0;
            if (!stores) {
                stack.push(fields.get(field) == Value.TIME ? Value.TIME : ofType(Type.getType(descriptor)));
            }
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean ofInterface) {
            int times = popTimes(Type.getArgumentTypes(descriptor).length + (opcode == Opcodes.INVOKESTATIC ? 0 : 1));
            Type returned = Type.getReturnType(descriptor);
            ClockCall call = ClockCall.of(owner, name, descriptor);
            boolean reads = call == ClockCall.TIME || call == ClockCall.INSTANT;
            if (returned.getSort() == Type.VOID && reads) {
                tells |= pop() != Value.NEW_DATE;
                stack.push(Value.TIME);
                return;
            }
            boolean converts = (isOfTimes(owner) && CONVERT.contains(name)) || SPELL.contains(owner + "." + name);
            boolean compares = times == 2 && isOfTimes(owner) && COMPARE.contains(name);
            boolean logs = owner.endsWith("Logger") || owner.endsWith("/Log") || owner.equals("java/io/PrintStream");
            tells |= times > 0 && !converts && !compares && !logs;
            if (returned.getSort() != Type.VOID) {
                stack.push(reads || (times > 0 && converts) ? Value.TIME : ofType(returned));
            }
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
            // The methods of a record take its fields this way.
            for (Object argument : arguments) {
                tells |= argument instanceof Handle
                        && fields.get(((Handle) argument).getOwner() + "." + ((Handle) argument).getName())
                                == Value.TIME;
            }
            visitMethodInsn(Opcodes.INVOKESTATIC, bootstrap.getOwner(), bootstrap.getName(), descriptor, false);
        }

        @Override
        public void visitTypeInsn(int opcode, String name) {
            if (opcode == Opcodes.NEW) {
                stack.push(name.equals("java/util/Date") ? Value.NEW_DATE : ofClass(name));
            } else {
                tells |= pop() == Value.TIME;
                stack.push(ofClass(name));
            }
        }

        @Override
        public void visitLdcInsn(Object constant) {
            stack.push(Value.OTHER);
        }

        @Override
        public void visitIntInsn(int opcode, int operand) {
            if (opcode != Opcodes.NEWARRAY) {
                stack.push(Value.OTHER);
            }
        }

        @Override
        public void visitJumpInsn(int opcode, Label label) {
            if (opcode == Opcodes.IFNULL || opcode == Opcodes.IFNONNULL) {
                pop();
            }
            loseTrack();
        }

        /** Ways through the code meet here. A handler starts with its exception. */
        @Override
        public void visitFrame(int kind, int localCount, Object[] localTypes, int stackSize, Object[] stackTypes) {
            loseTrack();
            if (stackSize > 0 && stackTypes[stackSize - 1] instanceof String) {
                stack.push(ofClass((String) stackTypes[stackSize - 1]));
            }
        }

        @Override
        public void visitTableSwitchInsn(int min, int max, Label other, Label... labels) {
            loseTrack();
        }

        @Override
        public void visitLookupSwitchInsn(Label other, int[] keys, Label[] labels) {
            loseTrack();
        }

        @Override
        public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
            loseTrack();
        }
    }
}
