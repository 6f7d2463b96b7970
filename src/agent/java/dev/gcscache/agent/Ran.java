package dev.gcscache.agent;

/** Each method of the project's own classes begins with a store into this array. */
public final class Ran {

    /** By the method's number in the {@link Journal}. Its size is fixed, so that the store needs no check. */
    @SuppressWarnings("MutablePublicArray")
    public static final boolean[] METHODS = new boolean[1 << 19];

    private Ran() {}
}
