package dev.gcscache.store.http;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The list in {@code no_proxy}: domains, addresses and networks, or {@code *}. No name is looked up. */
final class NoProxy {
    private static final Pattern WITH_PORT = Pattern.compile("([^:]+|\\[.*]):(\\d{1,5})");
    private static final Pattern NETWORK = Pattern.compile("([^/]+)(?:/(\\d{1,3}))?");
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)";

    private NoProxy() {}

    static boolean covers(String list, URI target) {
        Route route = Route.to(target, null);
        return Pattern.compile("[,\\s]+")
                .splitAsStream(list.toLowerCase(Locale.ROOT))
                .anyMatch(item -> covers(item, route));
    }

    private static boolean covers(String item, Route route) {
        Matcher withPort = WITH_PORT.matcher(item);
        if (withPort.matches()) {
            return Integer.parseInt(withPort.group(2)) == route.port() && covers(withPort.group(1), route);
        } else if (item.equals("*")) {
            return true;
        }
        byte[] address = address(route.host());
        if (address.length > 0) {
            return isInNetwork(address, item);
        }
        String host = route.host().toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
        return ("." + host).endsWith("." + item.replaceAll("^\\*?\\.|\\.$", ""));
    }

    private static boolean isInNetwork(byte[] address, String item) {
        Matcher network = NETWORK.matcher(item);
        byte[] base = network.matches() ? address(network.group(1)) : new byte[0];
        if (base.length != address.length) {
            return false;
        }
        int freeBits = network.group(2) == null ? 0 : 8 * base.length - Integer.parseInt(network.group(2));
        return new BigInteger(1, base).xor(new BigInteger(1, address)).bitLength() <= freeBits;
    }

    /** Empty unless the text is an IP address. */
    private static byte[] address(String text) {
        String bare = text.replaceAll("^\\[|]$", "");
        try {
            if (bare.contains(":")) {
                // In brackets, a malformed address is refused instead of looked up.
                return InetAddress.getByName("[" + bare + "]").getAddress();
            }
            return bare.matches(OCTET + "(?:\\." + OCTET + "){3}")
                    ? InetAddress.getByName(bare).getAddress()
                    : new byte[0];
        } catch (UnknownHostException malformed) {
            return new byte[0];
        }
    }
}
