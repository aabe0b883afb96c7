/** The SDK's runtime. Nothing here or below is API: it may change in any release. */
package dev.toolbus.sdk.internal;
