<?xml version="1.0" encoding="UTF-8"?>
<!-- A conventional fault tree with illustrative numbers. Any one of three pumps can supply the fire main. -->
<opsa-mef name="Fire-water">
  <define-fault-tree name="Fire-water">
    <define-gate name="no_water">
      <label>No water in the fire main</label>
      <or>
        <basic-event name="TANK"/>
        <and>
          <gate name="electric"/>
          <basic-event name="DP"/>
        </and>
      </or>
    </define-gate>
    <define-gate name="electric">
      <label>Neither electric pump delivers</label>
      <or>
        <basic-event name="BUS"/>
        <and>
          <basic-event name="EP1"/>
          <basic-event name="EP2"/>
        </and>
      </or>
    </define-gate>
  </define-fault-tree>
  <define-CCF-group name="electric_pumps" model="beta-factor">
    <members>
      <basic-event name="EP1"/>
      <basic-event name="EP2"/>
    </members>
    <distribution><float value="4e-3"/></distribution>
    <factor level="2"><float value="0.05"/></factor>
  </define-CCF-group>
  <model-data>
    <define-basic-event name="DP">
      <label>Diesel pump fails to start</label>
      <float value="1.2e-2"/>
    </define-basic-event>
    <define-basic-event name="BUS">
      <label>Supply to the electric pumps is lost</label>
      <float value="5e-4"/>
    </define-basic-event>
    <define-basic-event name="TANK">
      <label>Tank is empty</label>
      <lognormal-deviate><float value="2e-6"/><float value="5"/><float value="0.95"/></lognormal-deviate>
    </define-basic-event>
  </model-data>
</opsa-mef>
