<?xml version="1.0" encoding="UTF-8"?>
<!-- Puts the embedding model in the jar, so that the service needs no network. Stored vectors depend on these exact files. -->
<project default="bundle" xmlns:if="ant:if" xmlns:unless="ant:unless">
  <property environment="environment"/>
  <property name="environment.HF_ENDPOINT" value="https://huggingface.co"/>
  <property name="environment.TOOLBUS_EMBEDDING_DIR" value="${user.home}/.cache/toolbus/all-MiniLM-L6-v2"/>
  <property name="kept" location="${environment.TOOLBUS_EMBEDDING_DIR}"/>
  <property name="origin"
            value="${environment.HF_ENDPOINT}/Xenova/all-MiniLM-L6-v2/resolve/751bff37182d3f1213fa05d7196b954e230abad9"/>

  <!-- Java reads neither HTTPS_PROXY nor NO_PROXY, and by default sends a proxy no password for a tunnel. curl does both. -->
  <condition property="proxied">
    <or>
      <matches string="${environment.HTTPS_PROXY}" pattern="^[^$]"/>
      <matches string="${environment.https_proxy}" pattern="^[^$]"/>
    </or>
  </condition>

  <macrodef name="bundle">
    <attribute name="from"/>
    <attribute name="file"/>
    <attribute name="sha256"/>
    <sequential>
      <local name="present"/>
      <local name="partial"/>
      <local name="curl.status"/>
      <available property="present" file="${kept}/@{file}"/>
      <!-- A download that is cut off, or one of two at once, never has the final name. -->
      <sequential unless:set="present">
        <mkdir dir="${kept}"/>
        <tempfile property="partial" destdir="${kept}" suffix=".partial" deleteonexit="true"/>
        <get unless:set="proxied" src="@{from}/@{file}" dest="${partial}" ignoreerrors="true" maxtime="900" quiet="true"/>
        <sequential if:set="proxied">
          <exec executable="curl" resultproperty="curl.status" failifexecutionfails="false">
            <arg line="--fail --silent --show-error --location --max-time 900 --output"/>
            <arg file="${partial}"/>
            <arg value="@{from}/@{file}"/>
          </exec>
          <fail message="curl cannot download @{from}/@{file} with HTTPS_PROXY set. Check the proxy, install curl, or put that file in ${kept}.">
            <condition>
              <not>
                <equals arg1="${curl.status}" arg2="0"/>
              </not>
            </condition>
          </fail>
        </sequential>
        <move file="${partial}" tofile="${kept}/@{file}" failonerror="false" quiet="true"/>
      </sequential>
      <fail message="Cannot download @{from}/@{file}. Set HF_ENDPOINT to a mirror, or put that file in ${kept}.">
        <condition>
          <not>
            <available file="${kept}/@{file}"/>
          </not>
        </condition>
      </fail>
      <fail message="${kept}/@{file} does not have the SHA-256 @{sha256}. Delete it and build again.">
        <condition>
          <not>
            <checksum file="${kept}/@{file}" algorithm="SHA-256" property="@{sha256}"/>
          </not>
        </condition>
      </fail>
      <copy file="${kept}/@{file}" todir="${project.build.outputDirectory}/embedding-model"/>
    </sequential>
  </macrodef>

  <target name="bundle">
    <bundle from="${origin}" file="tokenizer.json"
            sha256="da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0"/>
    <bundle from="${origin}/onnx" file="model_quantized.onnx"
            sha256="afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1"/>
  </target>
</project>
