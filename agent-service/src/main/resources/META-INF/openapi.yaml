# The parts of /q/openapi that all routes share. The routes themselves come from api.rest.
openapi: 3.1.0
info:
  title: Toolbus
  version: 0.1.0
  description: >-
    Runs LLM agents whose tools are other teams' services. An unknown field in a request is a 400, and what your team may not
    see is a 404. A change is in force on the replica that took it when it replies, and on the others within a second.
  license:
    name: Apache-2.0
    identifier: Apache-2.0
security:
  - bearer: []
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: The admin token, a team's token, or a token of the configured OIDC issuer.
  schemas:
    Problem:
      description: RFC 9457.
      type: object
      required: [type, title, status, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string, description: Names the value and the remedy.}
        field: {type: string, description: "Where in the request the fault is, such as `tools[2].inputs_from_state`."}
  headers:
    RetryAfter:
      description: Seconds to wait.
      schema: {type: integer}
  responses:
    Invalid:
      description: The request is malformed, or names something that cannot be used.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Unauthenticated:
      description: There is no token, or it is unknown, revoked or expired.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Forbidden:
      description: The token's role or team may not do this.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    NotFound:
      description: It does not exist, or your team may not see it.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Conflict:
      description: It would break, or contradict, something that exists.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    TooLarge:
      description: The body is past a size limit.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    OverLimit:
      description: The team or the platform is at one of its limits.
      headers: {Retry-After: {$ref: "#/components/headers/RetryAfter"}}
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Unavailable:
      description: PostgreSQL, Kafka or the identity provider is away.
      headers: {Retry-After: {$ref: "#/components/headers/RetryAfter"}}
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    OpenAiError:
      description: An error in OpenAI's shape.
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error:
                type: object
                required: [message, type]
                properties:
                  message: {type: string}
                  type: {type: string}
                  param: {type: [string, "null"]}
                  code: {type: [string, "null"]}
