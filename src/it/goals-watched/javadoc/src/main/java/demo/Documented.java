package demo;

/** Counts. */
public interface Documented {}
