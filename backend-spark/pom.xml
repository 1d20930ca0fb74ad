<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.quasinorm</groupId>
    <artifactId>quasinorm</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>backend-spark</artifactId>
  <description>A matrix spread over a Spark cluster.</description>

  <properties>
    <spark.version>4.3.0</spark.version>
    <!-- A quick start for short runs, and then what the tests need of the flags that spark-submit would pass. -->
    <argLine>
      -Xmx2g -XX:TieredStopAtLevel=1 -XX:+UseSerialGC
      -XX:+IgnoreUnrecognizedVMOptions --enable-native-access=ALL-UNNAMED
      --add-opens=java.base/java.lang.invoke=ALL-UNNAMED --add-opens=java.base/java.nio=ALL-UNNAMED
      --add-opens=java.base/java.util=ALL-UNNAMED --add-opens=java.base/jdk.internal.ref=ALL-UNNAMED
      --add-opens=java.base/sun.nio.ch=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow
    </argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.quasinorm</groupId>
      <artifactId>solver-api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.quasinorm</groupId>
      <artifactId>backend-cpu</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- The contract and the property test are compiled here too, so that Spark stays out of the tests module. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.build.testSourceDirectory}</root>
                <root>${project.basedir}/../tests/src/test/java</root>
              </compileSourceRoots>
              <testIncludes>
                <include>dev/quasinorm/spark/**/*.java</include>
                <include>dev/quasinorm/contract/*.java</include>
                <include>dev/quasinorm/property/*.java</include>
              </testIncludes>
              <testExcludes>
                <exclude>dev/quasinorm/contract/*Test.java</exclude>
                <exclude>dev/quasinorm/property/*Test.java</exclude>
              </testExcludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
