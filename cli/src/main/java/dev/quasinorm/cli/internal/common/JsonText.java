package dev.quasinorm.cli.internal.common;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;

/** Prints JSON without an {@code ObjectMapper}, which takes a tenth of a second to start. */
public final class JsonText {
    private JsonText() {}

    /** Returns the same text as {@link JsonNode#toPrettyString}. */
    public static String of(JsonNode root) {
        StringWriter text = new StringWriter();
        try (JsonParser tokens = root.traverse();
                JsonGenerator generator =
                        new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
            tokens.nextToken();
            generator.copyCurrentStructure(tokens);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
