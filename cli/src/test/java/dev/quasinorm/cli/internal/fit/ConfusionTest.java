package dev.quasinorm.cli.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfusionTest {
    @Test
    void manyClassesGetTheirCommonestErrorInPlaceOfAColumnEach() {
        double[][] weights = new double[7][7];
        weights[0] = new double[] {5, 1, 0, 2.5, 0, 0, 0};
        weights[1][1] = 1.5;
        Confusion confusion = new Confusion(List.of("a", "b", "c", "d", "e", "f", "g"), weights);
        assertThat(confusion.cells().subList(1, 3))
                .containsExactly(List.of("a", "5", "3.5", "d"), List.of("b", "1.5", "0", ""));
        assertThat(confusion.accuracy()).isEqualTo(0.65);
    }

    @ParameterizedTest
    @CsvSource({
        "Adelie Penguin (Pygoscelis), Gentoo, as Adelie Penguin (P…",
        "a rather long class name 1, a rather long class name 2, as a rather…ss name 1",
        "a rather long name 1 of a class, a rather long name 2 of a class, as a rather long name 1 of a class"
    })
    void longNamesAreCutWhereTheyStillDiffer(String first, String second, String heading) {
        assertThat(new Confusion(List.of(first, second), new double[2][2])
                        .cells()
                        .get(0)
                        .get(1))
                .isEqualTo(heading);
    }
}
