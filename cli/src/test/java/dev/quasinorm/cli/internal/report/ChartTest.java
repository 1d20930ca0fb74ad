package dev.quasinorm.cli.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.cli.internal.report.Series.Position;
import dev.quasinorm.cli.internal.report.Series.Style;
import java.io.StringReader;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.xml.sax.InputSource;

class ChartTest {
    private static String draw(Axis axis, Series series) {
        return Chart.sheet(List.of(new Chart("title", axis, axis, List.of(series))));
    }

    @ParameterizedTest
    @EnumSource(names = {"CLOUD", "STEMS"})
    void manyPointsMakeASmallPicture(Style style) {
        Random random = new Random(1);
        List<Position> points = Stream.generate(() -> new Position(random.nextGaussian(), random.nextGaussian()))
                .limit(100_000)
                .toList();
        assertThat(draw(Axis.linear("x"), new Series(style, "", 0, points)).length())
                .isLessThan(150_000);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -3, 1e-300, 1e300, Double.NaN, Double.POSITIVE_INFINITY})
    void aLonePointOfAnySizeGivesWellFormedSvg(double value) throws Exception {
        String label = "<a>&\"'";
        for (Axis axis : List.of(Axis.linear(label), Axis.withZero(label), Axis.log(label))) {
            String svg = draw(axis, new Series(Style.MEASURED, label, 0, List.of(new Position(value, value))));
            String text = DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(new InputSource(new StringReader(svg)))
                    .getDocumentElement()
                    .getTextContent();
            assertThat(text).contains(axis.shows(value) ? label : "Nothing to draw");
            assertThat(svg).doesNotContain("NaN", "Infinity");
        }
    }

    @Test
    void ticksAreRoundNumbers() {
        assertThat(Scale.of(Axis.linear(""), DoubleStream.of(3, 97), 0, 1).ticks())
                .containsExactly(0, 20, 40, 60, 80, 100);
        assertThat(Scale.of(Axis.log(""), DoubleStream.of(1, 1000), 0, 1).ticks())
                .containsExactly(1, 10, 100, 1000);
        assertThat(Scale.of(Axis.log(""), DoubleStream.of(1, 20), 0, 1).ticks()).containsExactly(1, 2, 5, 10, 20);
    }
}
