package dev.quasinorm.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.cuda.internal.kernel.GpuCache;
import dev.quasinorm.cuda.internal.product.ProductChoice;
import dev.quasinorm.spi.Backend;
import java.util.Optional;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Provides the device for {@link OnDevice}. On the software device, a broken rule or a leak fails any test. */
final class DeviceExtension implements ExecutionCondition, BeforeAllCallback, BeforeEachCallback, AfterEachCallback {
    private static final String MODE = System.getProperty("quasinorm.cuda", "");
    static final boolean HARDWARE = MODE.equals("hardware");

    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
        assertThat(MODE).as("the property quasinorm.cuda").isIn("", "software", "hardware");
        if (HARDWARE && settings(context).softwareOnly()) {
            return ConditionEvaluationResult.disabled("needs the controls of the software device");
        }
        Optional<String> obstacle = MODE.isEmpty() ? SoftwareDevice.obstacle() : Optional.empty();
        obstacle.ifPresent(reason -> System.err.println("Skipping " + context.getDisplayName() + ": " + reason));
        return obstacle.map(ConditionEvaluationResult::disabled).orElse(ConditionEvaluationResult.enabled(null));
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        if (HARDWARE) {
            try (Backend backend = new CudaProvider().open(0)) {
                assertThat(backend.description()).as("a physical GPU").doesNotContain(SoftwareDevice.NAME);
            }
        } else {
            SoftwareDevice.install();
        }
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        System.setProperty(
                ProductChoice.PROPERTY, String.valueOf(settings(context).cublas()));
        if (!HARDWARE) {
            SoftwareDevice.reset();
        }
    }

    @Override
    public void afterEach(ExtensionContext context) {
        System.clearProperty(ProductChoice.PROPERTY);
        if (!HARDWARE) {
            GpuCache.clear(); // which must keep to the rules too
            assertThat(SoftwareDevice.takeViolations()).as("broken rules").isEmpty();
            SoftwareDevice.assertNothingLeaked();
            if (!settings(context).cublas()) {
                assertThat(SoftwareDevice.count("cublasCreate"))
                        .as("starts of cuBLAS")
                        .isZero();
            }
        }
    }

    private static OnDevice settings(ExtensionContext context) {
        return context.getRequiredTestClass().getAnnotation(OnDevice.class);
    }
}
