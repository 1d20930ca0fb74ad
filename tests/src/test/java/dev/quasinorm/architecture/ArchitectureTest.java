package dev.quasinorm.architecture;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.quasinorm.cli.Run;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tables of {@code docs/architecture.md}. */
class ArchitectureTest {
    private static final List<String> MODULES =
            List.of("solver-api", "backend-cpu", "backend-cuda", "backend-spark", "operators", "io", "cli");
    private static final Map<String, JavaClasses> CLASSES = MODULES.stream()
            .collect(Collectors.toMap(
                    module -> module, module -> new ClassFileImporter().importPath(classesOf(module))));

    private static Path classesOf(String module) {
        return Run.ROOT.resolve(module).resolve("target/classes");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "solver-api    |",
                "backend-cpu   | solver-api org.nd4j org.bytedeco",
                "backend-cuda  | solver-api backend-cpu jcuda",
                "backend-spark | solver-api backend-cpu org.apache.spark",
                "operators     | solver-api org.jtransforms",
                "io            | solver-api",
                "cli           | solver-api operators io"
            })
    void aModuleUsesOnlyWhatItMay(String module, String allowed) {
        Set<String> used = new HashSet<>();
        for (JavaClass type : CLASSES.get(module)) {
            type.getDirectDependenciesFromSelf().forEach(dependency -> {
                String name = dependency.getTargetClass().getBaseComponentType().getName();
                MODULES.stream()
                        .filter(other -> CLASSES.get(other).contain(name))
                        .forEach(used::add);
                Stream.of("org.nd4j", "org.bytedeco", "jcuda", "org.apache.spark", "org.jtransforms")
                        .filter(name::startsWith)
                        .forEach(used::add);
            });
        }
        assertThat(used).contains(module).isSubsetOf((module + " " + Objects.toString(allowed, "")).split(" +"));
    }

    /** Release 1.0 promised both {@code fit.Fit} and {@code Backend.Fit}. */
    @Test
    void noClassNameIsUsedTwice() {
        assertThat(CLASSES.values().stream()
                        .flatMap(JavaClasses::stream)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !Set.of("", "package-info", "Fit").contains(name))
                        .collect(Collectors.groupingBy(name -> name, Collectors.counting())))
                .allSatisfy((name, uses) -> assertThat(uses).as(name).isOne());
    }

    @Test
    void noPackagesFormACycle() {
        CLASSES.values().forEach(slices().matching("dev.(**)").should().beFreeOfCycles()::check);
    }

    @Test
    void eachPackageOfTheSolverUsesOnlyThoseBelowIt() {
        List<String> layers = List.of(
                "fit",
                "",
                "validation",
                "path",
                "solve",
                "irl multistart",
                "newton",
                "gradient",
                "optimality",
                "loss",
                "matrix",
                "penalty",
                "runtime",
                "spi",
                "data math");
        ToDoubleFunction<JavaClass> depth = type -> {
            String name = layerOf(type);
            return IntStream.range(0, layers.size())
                    .filter(k -> List.of(layers.get(k).split(" ")).contains(name))
                    .findFirst()
                    .orElseThrow();
        };
        for (JavaClass type : CLASSES.get("solver-api")) {
            assertThat(type.getDirectDependenciesFromSelf().stream()
                            .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                            .filter(target -> target.getName().startsWith("dev.")
                                    && !layerOf(target).equals(layerOf(type))))
                    .as(type.getName())
                    .allMatch(target -> depth.applyAsDouble(target) > depth.applyAsDouble(type));
        }
    }

    /**
     * Returns the first part of a package's name after the common prefix, so that subpackages count as their parent.
     */
    private static String layerOf(JavaClass type) {
        return type.getPackageName().replaceFirst("dev\\.quasinorm(\\.internal)?\\.?([a-z]*).*", "$2");
    }

    @Test
    void otherModulesKeepOutOfTheSolversInternals() {
        MODULES.stream()
                .skip(1)
                .map(CLASSES::get)
                .forEach(
                        noClasses().should().dependOnClassesThat().resideInAPackage("dev.quasinorm.internal..")::check);
    }

    @Test
    void theCommandLineUsesOnlyOutputsAndSignalsOfIosInternals() {
        noClasses()
                .should()
                .dependOnClassesThat(resideInAPackage("dev.quasinorm.io.internal..")
                        .and(not(resideInAnyPackage("..output", "..signal"))))
                .check(CLASSES.get("cli"));
    }

    @Test
    void noPublicSignatureExposesAnInternalType() {
        assertThat(CLASSES.values().stream()
                        .flatMap(JavaClasses::stream)
                        .filter(type -> !type.getName().contains(".internal.")
                                && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC)))
                .isNotEmpty()
                .noneMatch(member -> member.getAllInvolvedRawTypes().stream()
                        .anyMatch(type -> type.getName().contains(".internal.")));
    }
}
