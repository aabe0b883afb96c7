/** The gRPC front door: the same services as REST, with refusals as statuses. */
package dev.toolbus.agent.api.grpc;
