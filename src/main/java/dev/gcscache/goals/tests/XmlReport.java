package dev.gcscache.goals.tests;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads a report as a stream, so that its size does not matter. */
final class XmlReport {
    private XmlReport() {}

    interface Visitor {
        void visit(XMLStreamReader event) throws IOException, XMLStreamException;
    }

    /** Tells whether the file is well-formed to its end. */
    static boolean read(Path file, Visitor visitor) throws IOException {
        XMLInputFactory parsers = XMLInputFactory.newDefaultFactory();
        parsers.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        parsers.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        parsers.setProperty("http://java.sun.com/xml/stream/properties/report-cdata-event", true);
        parsers.setProperty("jdk.xml.cdataChunkSize", 8192);
        // Without a DTD nothing can expand, but newer JDKs count each &amp; against these limits.
        List.of("jdk.xml.totalEntitySizeLimit", "jdk.xml.maxGeneralEntitySizeLimit")
                .forEach(limit -> parsers.setProperty(limit, 0));
        // Surefire passes on what a test prints even if that is not UTF-8, and this reader takes it.
        try (Reader in = new InputStreamReader(Files.newInputStream(file), UTF_8)) {
            for (XMLStreamReader xml = parsers.createXMLStreamReader(in); xml.hasNext(); xml.next()) {
                visitor.visit(xml);
            }
            return true;
        } catch (XMLStreamException broken) {
            return false;
        }
    }

    /** Tells whether the copy is whole and has lost a property. */
    static boolean copyWithoutProperties(Path file, Path copy) throws IOException {
        try (Writer out = Files.newBufferedWriter(copy)) {
            Copier copier = new Copier(out);
            return read(file, copier) && copier.dropped;
        }
    }

    /** The JDK's writer would turn the line breaks in an attribute into spaces, and cut what a test has printed into pieces. */
    private static final class Copier implements Visitor {
        private final Writer out;
        private int depthInProperties;
        private boolean dropped;
        private boolean inTag;
        private boolean inData;

        Copier(Writer out) {
            this.out = out;
        }

        @Override
        public void visit(XMLStreamReader xml) throws IOException {
            if (depthInProperties > 0) {
                dropped |= xml.isStartElement();
                depthInProperties += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
                if (depthInProperties > 0) {
                    return;
                }
            }
            String data = xml.getEventType() == XMLStreamConstants.CDATA ? xml.getText() : null;
            // Joined to the piece before it, such a one could spell the section's end.
            if (inData && (data == null || data.isEmpty() || data.startsWith(">") || data.startsWith("]>"))) {
                out.write("]]>");
                inData = false;
            }
            if (xml.isEndElement()) {
                out.write(inTag ? "/>" : "</" + xml.getLocalName() + ">");
            } else if (inTag) {
                out.write(">");
            }
            inTag = xml.isStartElement();
            if (inTag) {
                startTag(xml);
            } else if (data != null) {
                out.write(inData ? data : "<![CDATA[" + data);
                inData = true;
            } else if (xml.isCharacters()) {
                out.write(escaped(xml.getText()));
            } else if (xml.getEventType() == XMLStreamConstants.START_DOCUMENT && xml.getVersion() != null) {
                out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
            }
        }

        private void startTag(XMLStreamReader xml) throws IOException {
            out.write("<" + xml.getLocalName());
            for (int at = 0; at < xml.getAttributeCount(); at++) {
                String prefix = xml.getAttributeName(at).getPrefix();
                String value = escaped(xml.getAttributeValue(at))
                        .replace("\"", "&quot;")
                        .replace("\n", "&#10;")
                        .replace("\t", "&#9;");
                out.write(" " + (prefix.isEmpty() ? "" : prefix + ":") + xml.getAttributeLocalName(at) + "=\"" + value
                        + "\"");
            }
            depthInProperties = xml.getLocalName().equals("properties") ? 1 : 0;
        }

        private static String escaped(String text) {
            return text.replace("&", "&amp;")
                    .replace("<", "&lt;")
                    .replace(">", "&gt;")
                    .replace("\r", "&#13;");
        }
    }
}
