package dev.quasinorm.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quasinorm.Options;
import dev.quasinorm.Solution;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Two executors in JVMs of their own, on loopback. Kryo is on here, as it is on many clusters. */
@Tag("slow")
class ExecutorLossTest {
    private static final Planted PLANTED = new Planted(60, 150, 3);
    private static final int PARTITIONS = 4;
    private static final int FATAL_PASS = 3;

    private final List<Process> executors = new CopyOnWriteArrayList<>();
    private SparkSession spark;

    @TempDir
    private Path folder;

    @BeforeEach
    void startCluster() throws IOException {
        if (SparkSession.getDefaultSession().isDefined()) {
            SparkSession.getDefaultSession().get().stop();
        }
        spark = Sessions.builder(BareClusterManager.MASTER)
                .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .config("spark.local.dir", folder.toString())
                .getOrCreate();
        startExecutor();
        startExecutor();
    }

    private void startExecutor() throws IOException {
        String id = String.valueOf(executors.size());
        String driver = Sessions.LOOPBACK + ":" + spark.sparkContext().getConf().get("spark.driver.port");
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path")));
        command.add("org.apache.spark.executor.CoarseGrainedExecutorBackend");
        command.addAll(List.of("--driver-url", "spark://CoarseGrainedScheduler@" + driver, "--executor-id", id));
        command.addAll(List.of("--hostname", Sessions.LOOPBACK, "--bind-address", Sessions.LOOPBACK));
        command.addAll(List.of("--cores", "1", "--app-id", spark.sparkContext().applicationId()));
        executors.add(new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(Path.of("target", "executor-" + id + ".log")
                        .toAbsolutePath()
                        .toFile())
                .start());
    }

    @AfterEach
    void stopCluster() {
        try {
            spark.stop();
        } finally {
            executors.forEach(executor -> executor.destroyForcibly().onExit().join());
        }
    }

    /** The limit only keeps executors that never start from hanging the build. */
    @Test
    @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void killingAnExecutorMidSolveChangesNoBitOfTheAnswer() {
        CollectionAccumulator<Long> builders = spark.sparkContext().collectionAccumulator();
        JavaRDD<Row> rows = PLANTED.numbers(spark, PARTITIONS).map(PLANTED::row).mapPartitions(partition -> {
            builders.add(ProcessHandle.current().pid());
            return partition;
        });
        try (SparkMatrix a = SparkMatrix.of(spark.createDataFrame(rows, Sessions.VECTORS), "features", "label")) {
            Solution undisturbed = Planted.solve(a, Options.defaults());
            assertThat(builders.value()).hasSize(PARTITIONS);
            Process victim = executors.stream()
                    .filter(executor -> executor.pid() == builders.value().get(0))
                    .findFirst()
                    .orElseThrow();
            AtomicInteger stages = new AtomicInteger();
            BareClusterManager.onStage = () -> {
                if (stages.incrementAndGet() == FATAL_PASS) {
                    victim.destroyForcibly().onExit().join();
                }
            };

            Solution disturbed = Planted.solve(a, Options.defaults());

            assertThat(victim.isAlive()).isFalse();
            assertThat(stages).hasValueGreaterThan(FATAL_PASS);
            assertThat(builders.value())
                    .as("who built each block, and rebuilt the lost")
                    .hasSizeGreaterThan(PARTITIONS);
            assertThat(disturbed.converged()).isTrue();
            assertThat(disturbed.support()).containsExactly(PLANTED.support());
            assertThat(disturbed.x()).isEqualTo(undisturbed.x());
        }
    }
}
