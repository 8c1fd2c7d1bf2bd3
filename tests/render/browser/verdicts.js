// Runs a script on a new context that has a program and 256 vertices, and says whether WebGL refused it.
(isWebGl2, script) => {
  const gl = new OffscreenCanvas(1, 1).getContext(isWebGl2 ? "webgl2" : "webgl", { stencil: true, antialias: false });
  const instanced = gl.getExtension("ANGLE_instanced_arrays");
  gl.getExtension("WEBGL_depth_texture");

  function buffer(target, contents) {
    const made = gl.createBuffer();
    gl.bindBuffer(target, made);
    gl.bufferData(target, contents, gl.STATIC_DRAW);
    return made;
  }

  function useProgram(vertex, fragment, captured) {
    const program = gl.createProgram();
    for (const [stage, text] of [[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]]) {
      const shader = gl.createShader(stage);
      gl.shaderSource(shader, text);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.bindAttribLocation(program, 0, "x");
    if (captured) gl.transformFeedbackVaryings(program, captured, gl.SEPARATE_ATTRIBS);
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
    gl.useProgram(program);
  }

  const draw = () => gl.drawArrays(gl.POINTS, 0, 1);
  const instancing = (name, ...parameters) => (instanced ? instanced[name + "ANGLE"](...parameters) : gl[name](...parameters));

  function drawsIndex(index) {
    buffer(gl.ELEMENT_ARRAY_BUFFER, new Uint8Array([index]));
    gl.drawElements(gl.POINTS, 1, gl.UNSIGNED_BYTE, 0);
    const pixel = new Uint8Array(4);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    return pixel[0] > 0;
  }

  function upload(internal, format, type, texels) {
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texImage2D(gl.TEXTURE_2D, 0, internal, 1, 1, 0, format, type, texels);
  }

  function captureIntoHalves() {
    useProgram("#version 300 es\nin float x; out float a, b; void main() { a = b = x; }", "#version 300 es\nvoid main() {}", ["a", "b"]);
    const both = buffer(gl.TRANSFORM_FEEDBACK_BUFFER, 8);
    for (const index of [0, 1]) gl.bindBufferRange(gl.TRANSFORM_FEEDBACK_BUFFER, index, both, 4 * index, 4);
    gl.enable(gl.RASTERIZER_DISCARD);
    gl.beginTransformFeedback(gl.POINTS);
    draw();
    gl.endTransformFeedback();
  }

  useProgram(
    "attribute float x; void main() { gl_PointSize = 1.0; gl_Position = vec4(x, 0, 0, 1); }",
    "void main() { gl_FragColor = vec4(1); }",
  );
  buffer(gl.ARRAY_BUFFER, 1024);
  gl.vertexAttribPointer(0, 1, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  if (gl.getError() !== gl.NO_ERROR) throw new Error("the setting up failed");

  const isRefused = eval(`() => { ${script} }`)() === false || gl.getError() !== gl.NO_ERROR;
  gl.getExtension("WEBGL_lose_context").loseContext();
  return isRefused;
}
