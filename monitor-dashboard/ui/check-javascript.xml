<?xml version="1.0" encoding="UTF-8"?>
<!-- Runs "npm run check" in monitor-dashboard. Without npm it skips, or fails when CI=true. -->
<project default="check" xmlns:if="ant:if" xmlns:unless="ant:unless">
  <property environment="env"/>
  <condition property="npm" value="npm.cmd" else="npm">
    <os family="windows"/>
  </condition>
  <available property="npm.found" file="${npm}" type="file" filepath="${env.PATH}${path.separator}${env.Path}"/>
  <uptodate property="installed" srcfile="package-lock.json" targetfile="node_modules/.package-lock.json"/>

  <target name="without-npm" unless="npm.found">
    <fail message="Biome and tsc must run when CI=true, but npm is not on the PATH." if:true="${env.CI}"/>
    <echo level="warning" message="Skipping Biome and tsc: npm is not on the PATH."/>
  </target>

  <target name="check" depends="without-npm" if="npm.found">
    <exec executable="${npm}" failonerror="true" unless:set="installed">
      <arg line="ci --ignore-scripts --no-audit --no-fund"/>
    </exec>
    <exec executable="${npm}" failonerror="true">
      <arg line="run --silent check"/>
    </exec>
  </target>
</project>
