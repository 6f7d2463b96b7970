package demo;

public class Letters {}
