package demo;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.tools.FileObject;
import javax.tools.StandardLocation;

/** Copies a file of the module, which no parameter names, to its classes. */
@SupportedAnnotationTypes("*")
public class Copier extends AbstractProcessor {
    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latest();
    }

    @Override
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        if (round.processingOver()) {
            try {
                FileObject copy =
                        processingEnv.getFiler().createResource(StandardLocation.CLASS_OUTPUT, "", "copy.txt");
                try (OutputStream out = copy.openOutputStream()) {
                    Files.copy(
                            Path.of(copy.toUri()).resolve("../../../words.txt").normalize(), out);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return false;
    }
}
