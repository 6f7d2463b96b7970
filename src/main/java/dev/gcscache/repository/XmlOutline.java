package dev.gcscache.repository;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;

/**
 * Checks that the tags of an XML text nest. The JDK's parser would refuse poms that Maven reads, such as those with HTML's
 * entities or with bytes of another encoding than they declare.
 */
final class XmlOutline {
    private XmlOutline() {}

    /** Whether the text is one whole element with one of these names, and only comments and declarations around it. */
    static boolean isWhole(String xml, Set<String> roots) {
        Deque<String> open = new ArrayDeque<>();
        boolean rooted = false;
        int done = 0;
        for (int start = xml.indexOf('<'); start >= 0; start = xml.indexOf('<', done)) {
            int end = endOfMarkup(xml, start);
            if (end < 0 || (open.isEmpty() && !xml.substring(done, start).isBlank())) {
                return false;
            }
            done = end;
            char kind = xml.charAt(start + 1);
            if (kind == '/') {
                if (!nameAt(xml, start + 2).equals(open.poll())) {
                    return false;
                }
            } else if (kind != '!' && kind != '?') {
                String name = nameAt(xml, start + 1);
                if (open.isEmpty() && (rooted || !roots.contains(name.substring(name.indexOf(':') + 1)))) {
                    return false;
                }
                rooted = true;
                if (xml.charAt(end - 2) != '/') {
                    open.push(name);
                }
            }
        }
        return rooted && open.isEmpty() && xml.substring(done).isBlank();
    }

    /** The index after it, or -1 where the text ends first. */
    private static int endOfMarkup(String xml, int start) {
        if (xml.startsWith("<!--", start)) {
            return after(xml, "-->", start + "<!--".length());
        } else if (xml.startsWith("<![CDATA[", start)) {
            return after(xml, "]]>", start);
        } else if (xml.startsWith("<?", start)) {
            return after(xml, "?>", start);
        }
        for (int at = start; at >= 0 && at < xml.length(); ) {
            char next = xml.charAt(at++);
            if (next == '>') {
                return at;
            } else if (next == '"' || next == '\'') {
                at = after(xml, String.valueOf(next), at);
            } else if (next == '[') {
                // The declarations inside a DOCTYPE.
                at = after(xml, "]", at);
            }
        }
        return -1;
    }

    private static int after(String xml, String text, int from) {
        int found = xml.indexOf(text, from);
        return found < 0 ? -1 : found + text.length();
    }

    private static String nameAt(String xml, int start) {
        int end = start;
        while (xml.charAt(end) > ' ' && xml.charAt(end) != '/' && xml.charAt(end) != '>') {
            end++;
        }
        return xml.substring(start, end);
    }
}
