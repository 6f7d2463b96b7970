package demo;

public class Box extends Base {}
