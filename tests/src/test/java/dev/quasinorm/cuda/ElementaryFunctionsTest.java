package dev.quasinorm.cuda;

import static dev.quasinorm.cuda.Fixtures.vector;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.contract.Reference;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.Backend.Prediction;
import dev.quasinorm.spi.Backend.Samples;
import dev.quasinorm.spi.DeviceVector;
import dev.quasinorm.spi.SampleLoss;
import dev.quasinorm.spi.Surrogate;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The kernels' own pow, exp and log1p against {@link StrictMath}, seen through kernels over a single entry. */
@OnDevice
class ElementaryFunctionsTest {
    private final Random random = new Random(3);
    private Backend backend;
    private DeviceVector input;
    private DeviceVector output;

    @BeforeEach
    void open() {
        backend = new CudaProvider().open(0);
        input = backend.allocate(1);
        output = backend.allocate(1);
    }

    @AfterEach
    void close() {
        backend.close();
    }

    @Test
    void powersAreWithinOneUlpFromSubnormalToHugeBases() {
        for (int k = 0; k < 2000; k++) {
            double base = Math.scalb(random.nextDouble(1, 2), random.nextInt(-1074, 1024));
            assertPower(base, random.nextDouble(-0.95, 1));
        }
    }

    /** Here the exponent magnifies any error in the logarithm, as when alpha is just above one. */
    @Test
    void powersAreWithinOneUlpForLargeExponents() {
        for (int k = 0; k < 2000; k++) {
            double base = random.nextDouble(0.5, 2);
            assertPower(base, random.nextDouble(-740, 700) / Math.log(base));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0.3", "1e300, 1.7", "1e-300, 1.7", "1e-300, -1.7", "Infinity, 0.3", "Infinity, -0.3", "NaN, 0.3"})
    void powersOverflowUnderflowAndPassNanOnAsTheHostsDo(double base, double exponent) {
        assertThat(Double.valueOf(power(base, exponent))).isEqualTo(Double.valueOf(StrictMath.pow(base, exponent)));
    }

    /** Two functions are composed on each side, so their errors add. */
    @Test
    void theLogisticLossIsWithinTwoUlpsAtEveryMargin() {
        Samples logistic = new Samples(new SampleLoss(SampleLoss.Kind.LOGISTIC, 0), vector(backend, 1), null);
        for (int k = 0; k < 2000; k++) {
            double z = k % 2 == 0 ? random.nextDouble(760) : Math.scalb(random.nextDouble(), random.nextInt(-20, 7));
            input.write(new double[] {z});
            double value = backend.loss(logistic, new Prediction(input, output), null)
                    .get()
                    .value();

            assertThat(ulpsApart(value, StrictMath.log1p(StrictMath.exp(-z))))
                    .as("at %s", z)
                    .isLessThanOrEqualTo(2);
        }
    }

    private void assertPower(double base, double exponent) {
        assertThat(ulpsApart(power(base, exponent), StrictMath.pow(base, exponent)))
                .as("%s ^ %s", base, exponent)
                .isLessThanOrEqualTo(1);
    }

    private static long ulpsApart(double a, double b) {
        return Math.abs(Double.doubleToLongBits(a) - Double.doubleToLongBits(b));
    }

    private double power(double base, double exponent) {
        input.write(new double[] {base});
        return backend.stationarity(Surrogate.shifted(1, exponent, 1, 0, 0), Reference.UNIFORM, input, output)
                .get()
                .penalty();
    }
}
