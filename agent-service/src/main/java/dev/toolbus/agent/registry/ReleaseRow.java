package dev.toolbus.agent.registry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.protocol.Json;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Map;
import java.util.stream.Collectors;

@Entity
@Table(name = "releases")
@SuppressWarnings("NullAway.Init")
class ReleaseRow {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    String service;
    int number;
    String digest;
    String content;

    /** Of every tool that the service has had up to this release. */
    @Column(name = "highest_versions")
    String highestVersions;

    Release toRelease() {
        return Json.restore(content, Release.class);
    }

    Map<String, Integer> highest() {
        return Json.restore(highestVersions, JsonNode.class)
                .propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().intValue()));
    }
}
