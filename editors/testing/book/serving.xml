<chapter><title>Serving</title><para>Pour.</para></chapter>
