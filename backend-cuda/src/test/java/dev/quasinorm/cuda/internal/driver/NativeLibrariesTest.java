package dev.quasinorm.cuda.internal.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quasinorm.spi.BackendUnavailableException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NativeLibrariesTest {
    @ParameterizedTest
    @CsvSource({"Mac OS X, aarch64", "Mac OS X, x86_64", "Linux, aarch64", "Windows 11, aarch64", "FreeBSD, amd64"})
    void refusesAPlatformThatJcudaLacks(String system, String processor) {
        assertThatThrownBy(() -> NativeLibraries.requirePlatform(system, processor))
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContaining(system + " on " + processor)
                .hasMessageContaining("; use Linux or Windows on x86-64");
    }

    @ParameterizedTest
    @CsvSource({"Linux, amd64", "Windows 11, amd64", "Windows Server 2022, x86_64"})
    void acceptsLinuxAndWindowsOnX86(String system, String processor) {
        assertThatCode(() -> NativeLibraries.requirePlatform(system, processor)).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            libJCudaDriver.so: libcuda.so.1: cannot open shared object file     | it is absent; install it
            libJCublas2.so: libcublasLt.so.12: cannot open shared object file   | it is absent; install it
            JCudaDriver.dll: Can't find dependent libraries                     | it is absent; install it
            No resource found with name '/lib/libJCudaDriver.so'                | JCuda's jars are not all
            libJCudaDriver.so: failed to map segment from shared object         | shared object); set java.io.tmpdir
            JCudaDriver.dll: The specified procedure could not be found         | the NVIDIA driver is too old
            JCudaDriver.dll: Die angegebene Prozedur wurde nicht gefunden       | driver is release 525 or later
            JCublas2.dll: The specified procedure could not be found            | native library did not load
            """)
    void blamesWhatTheSystemsLoaderBlamed(String loader, String expected) {
        LinkageError error = new UnsatisfiedLinkError(String.join(
                "\n",
                "Stack trace from the attempt to load the library as a file:",
                "java.lang.UnsatisfiedLinkError: no JCudaDriver in java.library.path",
                "Stack trace from the attempt to load the library as a resource:",
                loader));

        assertThat(NativeLibraries.explain(error, "it is absent", "install it"))
                .hasMessageContaining(expected)
                .hasCause(error);
    }
}
