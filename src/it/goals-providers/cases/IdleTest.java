/** With -Dtests=../cases, a plain build finds this class, and so fetches the provider of each module. */
public class IdleTest {}
