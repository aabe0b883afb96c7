package dev.toolbus.e2e.platform;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Eventually;
import dev.toolbus.e2e.harness.Json;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServerReflectionResponse;
import io.grpc.reflection.v1.ServiceResponse;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** A gRPC client that knows only what the server's reflection tells it. Methods go by {@code Service/Method}. */
final class Grpc implements AutoCloseable {
    private final ManagedChannel channel;
    private final Map<String, Descriptors.MethodDescriptor> methods = new TreeMap<>();

    Grpc(Api server) throws Exception {
        URI url = URI.create(server.url());
        channel = ManagedChannelBuilder.forAddress(url.getHost(), url.getPort())
                .usePlaintext()
                .build();
        for (ServiceResponse listed : reflect(
                        ServerReflectionRequest.newBuilder().setListServices(""))
                .getListServicesResponse()
                .getServiceList()) {
            if (!listed.getName().startsWith("grpc.reflection")) {
                learn(listed.getName());
            }
        }
    }

    Set<String> methods() {
        return methods.keySet();
    }

    JsonNode call(Api as, String method, JsonNode request) throws IOException {
        return stream(as, method, request).get(0);
    }

    List<JsonNode> stream(Api as, String name, JsonNode request) throws IOException {
        Descriptors.MethodDescriptor method = methods.get(name);
        DynamicMessage.Builder message = DynamicMessage.newBuilder(method.getInputType());
        JsonFormat.parser().merge(request.toString(), message);
        Metadata headers = new Metadata();
        if (as.token() != null) {
            headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + as.token());
        }
        Iterator<Message> replies = exchange(
                ClientInterceptors.intercept(channel, MetadataUtils.newAttachHeadersInterceptor(headers)),
                method.getService().getFullName() + "/" + method.getName(),
                message.build(),
                DynamicMessage.getDefaultInstance(method.getOutputType()));
        List<JsonNode> all = new ArrayList<>();
        while (replies.hasNext()) {
            all.add(Json.parse(JsonFormat.printer().preservingProtoFieldNames().print(replies.next())));
        }
        return all;
    }

    @Override
    public void close() {
        channel.shutdownNow();
    }

    private void learn(String service) throws Exception {
        FileDescriptorProto file = FileDescriptorProto.parseFrom(
                reflect(ServerReflectionRequest.newBuilder().setFileContainingSymbol(service))
                        .getFileDescriptorResponse()
                        .getFileDescriptorProto(0));
        String name = service.substring(service.lastIndexOf('.') + 1);
        Descriptors.FileDescriptor.buildFrom(file, new Descriptors.FileDescriptor[0])
                .findServiceByName(name)
                .getMethods()
                .forEach(method -> methods.put(name + "/" + method.getName(), method));
    }

    private ServerReflectionResponse reflect(ServerReflectionRequest.Builder request) {
        String method = ServerReflectionGrpc.getServerReflectionInfoMethod().getFullMethodName();
        return (ServerReflectionResponse)
                exchange(channel, method, request.build(), ServerReflectionResponse.getDefaultInstance())
                        .next();
    }

    /** On the wire, a unary reply is a stream of one. */
    private static Iterator<Message> exchange(Channel channel, String name, Message request, Message replyType) {
        MethodDescriptor<Message, Message> method = MethodDescriptor.newBuilder(
                        ProtoUtils.marshaller(request.getDefaultInstanceForType()), ProtoUtils.marshaller(replyType))
                .setType(MethodDescriptor.MethodType.SERVER_STREAMING)
                .setFullMethodName(name)
                .build();
        CallOptions bounded = CallOptions.DEFAULT.withDeadlineAfter(Eventually.PATIENCE.toSeconds(), TimeUnit.SECONDS);
        return ClientCalls.blockingServerStreamingCall(channel, method, bounded, request);
    }
}
