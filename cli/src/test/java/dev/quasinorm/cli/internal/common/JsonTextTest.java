package dev.quasinorm.cli.internal.common;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.junit.jupiter.api.Test;

class JsonTextTest {
    @Test
    void printsWhatJacksonPrints() throws Exception {
        ObjectNode root = (ObjectNode)
                new ObjectMapper().readTree("{\"a\": [1, 2.5e-300, null, {}], \"b\": {\"c\": \"\\u0001é\"}}");
        root.put("large", Long.MAX_VALUE)
                .put("infinite", Double.POSITIVE_INFINITY)
                .put("single", 0.1f)
                .putArray("empty");

        assertThat(JsonText.of(root)).isEqualTo(root.toPrettyString());
    }
}
