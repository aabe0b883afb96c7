package dev.toolbus.tools.catalog.product;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the catalogue.
 *
 * @param price the lower end of a range; written as null when unknown, so that a model sees that there is none
 * @param priceMax the upper end of a range
 */
public record Product(
        String id,
        String name,
        @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable BigDecimal price,
        @Nullable BigDecimal priceMax,
        @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable String url) {}
