package dev.quasinorm.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Plants a bug in a copy of the backend or of its kernels, and requires a test of the contract to fail. */
@OnDevice(softwareOnly = true)
@Tag("slow")
class MutationTest {
    private static final Path BACKEND = Path.of("../backend-cuda/src/main/java/dev/quasinorm/cuda");

    /** One of the contract's tests. It runs both kernels over x, on one block and on several. */
    private static final String ENTRYWISE_TEST = "reweightsShrinksAndMeasures";

    /** The same for both kernels over groups. */
    private static final String GROUP_TEST = "shrinksAndMeasuresGroups";

    private Class<?> contract = CudaContractTest.class;
    private String contractTest = ENTRYWISE_TEST;

    @TempDir
    private Path folder;

    @Test
    void theUnchangedBackendPasses() {
        assertThat(runContract(SoftwareDevice.LIBRARIES)).matches("passed [1-9]\\d*, failed 0\\s*");
    }

    @Test
    void aWrongParameterOrderFails() throws IOException {
        assertThat(withJava("CudaBackend.java", "(input\\(x, n\\))(.*?)(input\\(gradient, n\\))", "$3$2$1"))
                .contains("to be close to");
    }

    @Test
    void aMissingWaitFails() throws IOException {
        assertThat(withJava("internal/driver/Transfers.java", "stream\\.await\\(\\);(\\s*used = 0;)", "$1"))
                .contains("to be close to");
    }

    @Test
    void aPinnedBufferThatIsNeverReturnedFails() throws IOException {
        assertThat(withJava(
                        "internal/device/Device.java",
                        "(fetch\\);\\s*stream\\.close\\(\\);)\\s*lease\\.close\\(\\);",
                        "$1"))
                .contains("what is still held");
    }

    @Test
    void aBoundThatIsOffByOneFails() throws IOException {
        assertThat(withKernel("penalty.cuh", "i < n", "i <= n"))
                .contains("a load out of bounds in reweight_and_shrink");
    }

    @Test
    void aMissingBarrierFails() throws IOException {
        assertThat(withKernel("reduce.cuh", "__syncthreads\\(\\);", "")).contains("shared memory");
    }

    @Test
    void aMissingFenceFails() throws IOException {
        assertThat(withKernel("reduce.cuh", "__threadfence\\(\\);", "")).contains("no fence");
    }

    @Test
    void aGroupThatLosesItsLastMemberFails() throws IOException {
        contractTest = GROUP_TEST;
        assertThat(withKernel("groups.cuh", "k < end", "k + 1 < end")).contains("to be close to");
    }

    @Test
    void aGroupTooManyFails() throws IOException {
        contractTest = GROUP_TEST;
        assertThat(withKernel("groups.cuh", "g < count", "g <= count"))
                .contains("a load out of bounds in shrink_groups");
    }

    @Test
    void aStripThatIsOverwrittenTooEarlyFails() throws IOException {
        contract = CudaContractWithoutCublasTest.class;
        contractTest = "multipliesManyVectorsAtOnce";
        assertThat(withKernel("tiles.cuh", "__syncthreads\\(\\); //", "//"))
                .contains("a race on shared memory in dense_transposed_batch");
    }

    @Test
    void layersThatRepeatEachOthersRowsFail() throws IOException {
        contract = LaunchShapesTest.class;
        contractTest = "everyEntryCountsExactlyOnceInAProduct";
        assertThat(withKernel("columns.cuh", "blockIdx.y \\* team", "0")).contains("to contain exactly");
    }

    private String withJava(String file, String pattern, String replacement) throws IOException {
        Path mutant =
                Files.copy(BACKEND.resolve(file), folder.resolve(Path.of(file).getFileName()));
        mutate(mutant, pattern, replacement);
        String[] arguments = {"-proc:none", "-d", folder.toString(), mutant.toString()};
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments))
                .isZero();
        return runContract(SoftwareDevice.LIBRARIES);
    }

    private String withKernel(String file, String pattern, String replacement) throws IOException {
        for (Path source : List.of(SoftwareDevice.NATIVE.resolve("kernels"), SoftwareDevice.LIBRARIES)) {
            try (Stream<Path> files = Files.list(source)) {
                for (Path original : files.toList()) {
                    Files.copy(original, folder.resolve(original.getFileName()), StandardCopyOption.COPY_ATTRIBUTES);
                }
            }
        }
        mutate(folder.resolve(file), pattern, replacement);
        SoftwareDevice.build(folder, folder);
        return runContract(folder);
    }

    private static void mutate(Path file, String pattern, String replacement) throws IOException {
        String original = Files.readString(file);
        String mutated = original.replaceFirst("(?s)" + pattern, replacement);
        assertThat(mutated).as("%s after the mutation", file.getFileName()).isNotEqualTo(original);
        Files.writeString(file, mutated);
    }

    private String runContract(Path libraries) {
        Child child = Child.java(
                Map.of(),
                folder,
                "-D" + SoftwareDevice.PREBUILT + "=" + libraries,
                Contract.class.getName(),
                contractTest,
                contract.getName());
        assertThat(child.status()).as(child.err()).isZero();
        return child.out();
    }

    /** Runs the named test of the named class, and prints how it went. */
    static final class Contract {
        private Contract() {}

        public static void main(String[] arguments) {
            PostDiscoveryFilter chosen =
                    test -> FilterResult.includedIf(test.getDisplayName().startsWith(arguments[0]));
            SummaryGeneratingListener listener = new SummaryGeneratingListener();
            LauncherFactory.create()
                    .execute(
                            LauncherDiscoveryRequestBuilder.request()
                                    .selectors(DiscoverySelectors.selectClass(arguments[1]))
                                    .filters(chosen)
                                    .build(),
                            listener);
            var summary = listener.getSummary();
            System.out.printf(
                    "passed %d, failed %d%n", summary.getTestsSucceededCount(), summary.getTotalFailureCount());
            for (var failure : summary.getFailures()) {
                System.out.println(failure.getException() + " "
                        + List.of(failure.getException().getSuppressed()));
            }
        }
    }
}
