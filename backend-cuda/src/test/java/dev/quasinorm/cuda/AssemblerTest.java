package dev.quasinorm.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.quasinorm.cuda.internal.kernel.Kernel;
import dev.quasinorm.cuda.internal.kernel.KernelModule;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import jcuda.nvptxcompiler.JNvPTXCompiler;
import jcuda.nvptxcompiler.nvPTXCompilerHandle;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs NVIDIA's own assembler, which needs no GPU: the one in JCuda's natives, and any {@code ptxas} on the path. */
@EnabledOnOs(
        value = {OS.LINUX, OS.WINDOWS},
        architectures = {"amd64", "x86_64"})
@Tag("slow")
class AssemblerTest {
    private record Assembly(boolean accepted, String log) {}

    @ParameterizedTest(name = "sm_{0}")
    @ValueSource(ints = {60, 61, 62, 70, 72, 75, 80, 86, 87, 89, 90})
    void acceptsTheShippedPtxAndKeepsEveryKernelInRegisters(int architecture) {
        assertInRegisters(assemble(KernelModule.ptx(), architecture));
    }

    /** A toolkit may know newer GPUs than JCuda does. Variants such as sm_90a only add instructions to their base. */
    @Test
    void anInstalledAssemblerDoesSoForEveryArchitectureThatItKnows(@TempDir Path folder) throws IOException {
        assumeTrue(
                Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                        .anyMatch(place -> new File(place, "ptxas").canExecute()),
                "ptxas is not on the path");
        String source = Files.writeString(folder.resolve("kernels.ptx"), KernelModule.ptx())
                .toString();
        String output = folder.resolve("kernels.cubin").toString();
        List<Integer> architectures = Pattern.compile("'sm_(\\d+)'")
                .matcher(run("ptxas", "--help").log())
                .results()
                .map(match -> Integer.valueOf(match.group(1)))
                .filter(architecture -> architecture >= 60)
                .distinct()
                .toList();

        assertThat(architectures).isNotEmpty();
        for (int architecture : architectures) {
            assertInRegisters(run("ptxas", "--gpu-name=sm_" + architecture, "--verbose", "-o", output, source));
        }
    }

    private static Assembly run(String... command) throws IOException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String log = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Assembly(process.onExit().join().exitValue() == 0, log);
    }

    private static void assertInRegisters(Assembly assembly) {
        assertThat(assembly.accepted()).as(assembly.log()).isTrue();
        assertThat(assembly.log().lines().filter(line -> line.contains("spill")))
                .hasSize(Kernel.values().length)
                .allSatisfy(line ->
                        assertThat(line).endsWith(" 0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads"));
    }

    @Test
    void refusesPtxThatIsNewerThanCuda12() {
        Assembly assembly = assemble(KernelModule.ptx().replaceFirst("\\.version .*", ".version 9.0"), 80);

        assertThat(assembly.accepted()).isFalse();
        assertThat(assembly.log()).contains("Unsupported .version");
    }

    private static Assembly assemble(String ptx, int architecture) {
        nvPTXCompilerHandle compiler = new nvPTXCompilerHandle();
        byte[] text = (ptx + '\0').getBytes(StandardCharsets.US_ASCII);
        assertThat(JNvPTXCompiler.nvPTXCompilerCreate(compiler, ptx.length(), text))
                .isZero();
        try {
            String[] options = {"--gpu-name=sm_" + architecture, "--verbose", "--warning-as-error"};
            boolean accepted = JNvPTXCompiler.nvPTXCompilerCompile(compiler, options.length, options) == 0;
            byte[] log = new byte[1 << 20];
            int status = accepted
                    ? JNvPTXCompiler.nvPTXCompilerGetInfoLog(compiler, log)
                    : JNvPTXCompiler.nvPTXCompilerGetErrorLog(compiler, log);
            assertThat(status).isZero();
            return new Assembly(accepted, new String(log, StandardCharsets.US_ASCII).trim());
        } finally {
            JNvPTXCompiler.nvPTXCompilerDestroy(compiler);
        }
    }
}
