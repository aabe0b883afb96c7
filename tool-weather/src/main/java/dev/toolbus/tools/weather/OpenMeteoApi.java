package dev.toolbus.tools.weather;

import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.Map;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.RestResponse;

/** Open-Meteo's routes. A reply comes as bytes, because a gateway in front of it may answer with anything. */
@Path("/v1")
public interface OpenMeteoApi {
    @GET
    @Path("/search")
    Uni<RestResponse<byte[]>> search(@RestQuery Map<String, String> query);

    @GET
    @Path("/forecast")
    Uni<RestResponse<byte[]>> forecast(@RestQuery Map<String, String> query);
}
