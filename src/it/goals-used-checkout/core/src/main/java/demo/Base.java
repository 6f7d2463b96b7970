package demo;

public class Base {
    public int size = 1;
}
