<glossary id="glossary">
  <glossentry id="datum">
    <glossterm>chart datum</glossterm>
    <glossdef>
      <para>The level from which a chart measures depths and tides.</para>
    </glossdef>
  </glossentry>

  <glossentry id="stilling-well">
    <glossterm>stilling well</glossterm>
    <glossdef>
      <para>An upright pipe that lets the tide in and keeps the waves out.</para>
      <glossseealso otherterm="datum"/>
    </glossdef>
  </glossentry>
</glossary>
